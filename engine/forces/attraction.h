// The pull along the graph's edges.
#pragma once

#include "engine/core/progress.h"
#include "engine/forces/model.h"

namespace driftmap {

void sumAttraction(const ForceModel& model, const Layout& layout, PairSums& sums, const Progress& progress = {});

} // namespace driftmap
