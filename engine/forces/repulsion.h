// Estimates of each point's repulsion by all the others.
#pragma once

#include "engine/core/progress.h"
#include "engine/forces/model.h"

namespace driftmap {

/// From `samples` others for each point, and exact if that is all of them.
///
/// Points are taken in the model's shuffled order, a group at a time. A group reads one stretch of that order, at an
/// offset hashed from `seed`: plain loads with no gathers, and the same result on any number of threads.
PairSums sampleRepulsion(const ForceModel& model, const Layout& layout, std::size_t samples, std::uint64_t seed,
                         const Progress& progress = {});

} // namespace driftmap
