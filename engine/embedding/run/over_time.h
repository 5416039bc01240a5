// One map for each time, each carried over from the one before.
#pragma once

#include "engine/embedding/run/run_state.h"
#include "engine/embedding/run/stages.h"

namespace driftmap {

/// Of one time's points, as they were prepared among all. They are ready up to `last`.
Stages stagesOfTime(const Stages& all, std::size_t time, const Settings& settings, Stage last,
                    const Progress& progress = {});

/// The first two are of all points.
struct MappedTime {
    Layout layout;
    std::vector<float> moved;
    Stages stages;
};

/// `state` has the maps of the times before. `previous` may be the stages of the last of those. A thing's later points
/// wait where it is now.
MappedTime mapTime(const Stages& all, const RunState& state, std::size_t time, const std::optional<Stages>& previous,
                   const Progress& progress = {});

} // namespace driftmap
