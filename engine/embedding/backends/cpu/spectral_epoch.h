// An epoch along the spectral direction, whose matrix is kept for several.
#pragma once

#include "engine/embedding/backends/backend.h"

namespace driftmap {

OptimizerState spectralEpoch(const OptimizerState& state, const EpochTask& task, const Progress& progress);

} // namespace driftmap
