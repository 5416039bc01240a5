// The size at which a layout suits a force model.
#pragma once

#include "engine/forces/model.h"

namespace driftmap {

/// Under a power kernel, the factor that would turn the best weight of repulsion from `weight` into the fixed one.
double balancingFactor(const ForceModel& model, double weight);

/// The factor for a start of radius 1.
double startingScale(const ForceModel& model, const Layout& start);

/// The factor for a layout that formed under `before`. Forces are quick to move points past each other, but slow to
/// shrink or spread a whole map.
double changingScale(const ForceModel& model, const Layout& layout, const Objective& before);

} // namespace driftmap
