// The pulls and pushes on all points, as the settings have them estimated.
#pragma once

#include "engine/core/progress.h"
#include "engine/forces/visits.h"

namespace driftmap {

/// The force on a point is weight × repulsion.push − pull × attraction.push.
struct Forces {
    PairSums attraction;
    PairSums repulsion;
    double weight = 0; ///< c
};

/// `blockSamples` is for sampled repulsion whose number of samples is auto.
Forces sumForces(const ForceModel& model, const Layout& layout, const Epoch& epoch, std::size_t blockSamples,
                 const Progress& progress = {});

/// Free of sampling noise, and close to exact. For measuring.
Forces preciseForces(const ForceModel& model, const Layout& layout, const Progress& progress = {});

/// c alone, from a few samples.
double estimateWeight(const ForceModel& model, const Layout& layout, const Epoch& epoch, const Progress& progress = {});

} // namespace driftmap
