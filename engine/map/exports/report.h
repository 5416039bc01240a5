// A finished run as JSON.
#pragma once

#include "engine/embedding/quality/evaluator.h"
#include "engine/embedding/run/run.h"
#include "engine/map/dataset/dataset.h"
#include "engine/map/findings/labeling.h"

namespace driftmap {

/// The map's scores and its loss.
Scores scoresOf(const Run& run, const QualityEvaluator& evaluator, const Progress& progress = {});

std::string reportJson(const Dataset& data, const Run& run, const Wording& wording, const Progress& progress = {},
                       const Findings& findings = {});

} // namespace driftmap
