// The attraction along the graph's edges.
#pragma once

#include "engine/base/core/progress.h"
#include "engine/embedding/forces/model.h"

namespace driftmap {

PairSums sumEdges(const PairLaw& law, const Graph& edges, const Layout& layout, const Progress& progress = {});

PairSums sumAttraction(const ForceModel& model, const Layout& layout, const Progress& progress = {});

} // namespace driftmap
