// Immediate updates: each attraction and each repulsion moves its point before the next one is worked out.
#pragma once

#include "engine/embedding/forces/forces.h"

namespace driftmap {

struct SweepRule {
    std::span<const float> steps;      ///< how far a unit of force moves each point
    float weight = 0;                  ///< of repulsion
    const Layout* repulsion = nullptr; ///< each point's summed repulsion, or null if it is sampled along with the edges
};

/// Where the points are after one pass. They go in a fixed number of waves, each of which sees the moves of those
/// before it, so the result is the same on any number of threads. The other ends of edges, if they are attracted too,
/// move between waves.
Layout sweep(const ForceModel& model, const Layout& layout, const Epoch& epoch, const SweepRule& rule,
             const Progress& progress = {});

} // namespace driftmap
