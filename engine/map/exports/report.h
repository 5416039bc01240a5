// A finished run as JSON.
#pragma once

#include "engine/embedding/quality/evaluator.h"
#include "engine/embedding/run/run.h"
#include "engine/map/map.h"

namespace driftmap {

/// The map's scores and its loss.
Scores scoresOf(const Run& run, const QualityEvaluator& evaluator, const Progress& progress = {});

/// The map must have its run.
std::string reportJson(const Map& map, const Wording& wording, const Progress& progress = {});

} // namespace driftmap
