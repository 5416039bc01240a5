// Measurements of a snapshot, taken with the engine's own force code. None has any effect on the run.
#pragma once

#include "engine/base/core/progress.h"
#include "engine/embedding/run/snapshot.h"

namespace driftmap {

/// The two sums of forces on each point, with all their weights.
struct PointForces {
    std::shared_ptr<const ForceModel> model;
    float pull = 1; ///< what the edges' weights are multiplied by
    Layout attraction;
    Layout repulsion;
    double weight = 0;   ///< c
    float strongest = 0; ///< a length that few of these exceed

    explicit PointForces(const Snapshot& snapshot, const Progress& progress = {});
};

struct Reading {
    double loss = 0;
    double ratio = 0;  ///< the attractions' summed lengths over the repulsions'
    double weight = 0; ///< c
    double angle = 0;  ///< between the run's estimate of a point's repulsion and the exact one: the mean, in degrees
    std::array<double, 13> definition{}; ///< differs between two readings whose losses cannot be compared
};

Reading takeReading(const Snapshot& snapshot, const Progress& progress = {});

} // namespace driftmap
