// An epoch on a tree that is kept, with the points left in the order of their local edges.
#pragma once

#include "engine/embedding/backends/backend.h"

namespace driftmap {

OptimizerState treeEpoch(const OptimizerState& state, const EpochTask& task, const Progress& progress);

} // namespace driftmap
