// How long a run is, and how large its steps are along the way.
#pragma once

#include "engine/settings/settings.h"

#include <cstddef>

namespace driftmap {

/// A stretch of epochs under one set of settings, over which the layout cools.
struct Phase {
    int begin = 0;
    int end = 0;
    int exaggeratedUntil = 0;
};

/// The phase that opens a run.
Phase firstPhase(const Settings& settings, std::size_t points);

/// The phase that follows a change at `epoch`. It is long enough to settle, unless the total is fixed.
Phase nextPhase(const Phase& phase, int epoch, const Settings& before, const Settings& after, std::size_t points);

/// The RMS radius at which a start begins.
double startRadius(const Settings& settings);

struct StepRule {
    float rate = 1;
    float momentum = 0;
    float longestForce = 1;
    float exaggeration = 1;
    std::size_t samples = 0;
};

StepRule stepRule(const Settings& settings, std::size_t points, const Phase& phase, int epoch);

} // namespace driftmap
