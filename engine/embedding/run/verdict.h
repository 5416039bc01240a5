// Whether a run's settings have ruined its map.
#pragma once

#include "engine/embedding/run/run_state.h"
#include "engine/embedding/run/stages.h"

namespace driftmap {

/// The verdict on a run whose phase has just ended. A map that looks poor is held against a control: a short run of
/// the same data under the default settings. So data that has no good map is not blamed on a setting.
Verdict verdictOn(const RunState& run, const Stages& stages, const Progress& progress = {});

} // namespace driftmap
