// Repulsion with distant points summed as one.
#pragma once

#include "engine/core/progress.h"
#include "engine/forces/model.h"

namespace driftmap {

/// A cell acts as one mass if its side is below `theta` times its distance. A few dozen nearby points share one walk
/// of the tree, by the distance of the nearest of them, and are then summed together in vectors.
PairSums barnesHutRepulsion(const ForceModel& model, const Layout& layout, double theta, const Progress& progress = {});

} // namespace driftmap
