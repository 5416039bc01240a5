// A finished run as JSON.
#pragma once

#include "engine/quality/judge.h"
#include "engine/run/run.h"

namespace driftmap {

/// The map's scores and its loss.
Scores scoresOf(const Run& run, const Judge& judge, const Progress& progress = {});

std::string reportJson(const Run& run, const Progress& progress = {});

} // namespace driftmap
