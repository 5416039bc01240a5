// Moves the points along their forces, one epoch at a time.
#pragma once

#include "engine/forces/forces.h"
#include "engine/init/seating.h"
#include "engine/optimize/schedule.h"

namespace driftmap {

/// All that one epoch hands to the next. The layouts never change, so copies share them.
struct Motion {
    std::shared_ptr<const Layout> positions;
    std::shared_ptr<const Layout> velocities;
    std::shared_ptr<const Layout> gains{}; ///< null while they are all 1

    static Motion atRest(Layout positions);
};

/// The motion one epoch later.
Motion advance(const Motion& motion, const ForceModel& model, StepRule rule, const Epoch& epoch, const Seating* seating,
               const Progress& progress = {});

} // namespace driftmap
