// Attraction and repulsion on all points, as the plan has them estimated.
#pragma once

#include "engine/base/core/progress.h"
#include "engine/embedding/forces/edge_sampling.h"

namespace driftmap {

/// The force on a point is weight × repulsion.force − attractionFactor × attraction.force.
struct Forces {
    PairSums attraction;
    PairSums repulsion;
    double weight = 0; ///< c, or its typical value if each point has its own
    double loss = 0;   ///< only of a retrieval loss, which gets it on the way
};

/// Works out c, and adds the pull of the penalties to the attraction.
Forces weighed(const ForceModel& model, const Penalties& penalties, const Layout& layout, PairSums attraction,
               PairSums repulsion);

/// `blockSamples` is for repulsion that is sampled in blocks.
Forces sumForces(const ForceModel& model, const Layout& layout, const Epoch& epoch, std::size_t blockSamples,
                 const Progress& progress = {});

/// Free of sampling noise, and close to exact. For measuring.
Forces preciseForces(const ForceModel& model, const Layout& layout, const Progress& progress = {});

/// c alone, from a few samples.
double estimateWeight(const ForceModel& model, const Layout& layout, const Epoch& epoch, const Progress& progress = {});

} // namespace driftmap
