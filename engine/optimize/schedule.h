// How long a run is, and how large its steps are along the way.
#pragma once

#include "engine/forces/model.h"

namespace driftmap {

/// A stretch of epochs under one set of settings, over which the layout cools.
struct Phase {
    int begin = 0;
    int end = 0;
    int exaggeratedUntil = 0;
};

/// The phase that opens a run, or that opens it again at `epoch`.
Phase firstPhase(const Settings& settings, std::size_t points, int epoch = 0);

/// The phase that follows a change at `epoch`. It is long enough to settle, unless the total is fixed.
Phase nextPhase(const Phase& phase, int epoch, const Settings& before, const Settings& after, std::size_t points);

/// The RMS radius at which a start begins.
double startRadius(const Settings& settings);

/// velocity ← momentum × velocity + rate × clipped(gain × unit × force), where exaggeration weakens the repulsion.
struct StepRule {
    float rate = 1;
    float momentum = 0;
    float unit = 0; ///< or 0 for one over the point's degree
    bool gains = false;
    float longestForce = INFINITY;
    float largestComponent = INFINITY;
    float longestStep = 16; ///< a limit for safety, whether or not forces are clipped
    float exaggeration = 1;
    float stretch = 1;       ///< multiplies the positions
    std::size_t samples = 0; ///< for repulsion that is sampled in blocks
};

StepRule stepRule(const ForceModel& model, const Phase& phase, int epoch);

} // namespace driftmap
