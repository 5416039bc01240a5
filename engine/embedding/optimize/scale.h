// The size at which a layout suits a force model.
#pragma once

#include "engine/embedding/optimize/schedule.h"

namespace driftmap {

/// Under a power kernel, the factor that would turn the best weight of repulsion from `weight` into the fixed one.
double balancingFactor(const ForceModel& model, double weight);

/// The factor for a start of radius 1.
double startingScale(const ForceModel& model, const Layout& start);

/// Nothing stops the gaps between groups from widening, so a map's width depends on how long it has run. Its growth is
/// that time, with 1 for a whole run under the present plan.
struct Resizing {
    double factor = 1;
    double growth = 0; ///< once the layout has been scaled
};

/// For a layout that formed under `before`. Forces are quick to move points past each other, but slow to shrink or
/// spread a whole map.
Resizing resizingForChange(const ForceModel& model, const Layout& layout, const Plan& before, double growth);

/// For an epoch under `rule`. The factor is to be its stretch.
Resizing resizingInEpoch(const ForceModel& model, const Phase& phase, const StepRule& rule, double growth);

} // namespace driftmap
