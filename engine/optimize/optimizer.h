// Moves the points along their forces, one epoch at a time.
#pragma once

#include "engine/core/progress.h"
#include "engine/forces/model.h"
#include "engine/optimize/schedule.h"

namespace driftmap {

/// All that one epoch hands to the next. The layouts never change, so copies share them.
struct Motion {
    std::shared_ptr<const Layout> positions;
    std::shared_ptr<const Layout> velocities;

    static Motion atRest(Layout positions);
};

/// The motion one epoch later. `seed` is the epoch's own.
Motion advance(const Motion& motion, const ForceModel& model, const StepRule& rule, std::uint64_t seed,
               const Progress& progress = {});

} // namespace driftmap
