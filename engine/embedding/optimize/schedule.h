// How long a run is, and how large its steps are along the way.
#pragma once

#include "engine/embedding/forces/model.h"

#include <cmath>

namespace driftmap {

/// A stretch of epochs under one plan, over which the steps are annealed.
struct Phase {
    int begin = 0;
    int end = 0;
    int exaggeratedUntil = 0;
    bool followsDial = false; ///< so the map grows no wider than one that began at this position
};

/// The phase that begins at `epoch`. It is long enough to settle, unless the total is fixed.
Phase phaseFrom(int epoch, const UpdateRule& update);

/// velocity ← momentum × velocity + rate × clipped(gain × unit × force), where exaggeration weakens the repulsion.
struct StepRule {
    float rate = 1;
    float momentum = 0;
    float unit = 0; ///< or 0 for one over the point's degree
    bool gains = false;
    float longestForce = INFINITY;
    float largestComponent = INFINITY;
    float longestStep = INFINITY;
    float exaggeration = 1;
    float stretch = 1;       ///< multiplies the positions
    std::size_t samples = 0; ///< for repulsion that is sampled in blocks

    float unitFor(float degree) const { return unit > 0 ? unit : 1 / degree; }
};

/// The plan's learning rate, brought into the range in which its update rule makes a map.
float safeLearningRate(const ForceModel& model);

StepRule stepRule(const ForceModel& model, const Phase& phase, int epoch);

/// Whether the rate depends on c, to keep sampling noise from running away.
bool limitsRateByNoise(const Objective& objective, const RepulsionEstimator& estimator, const UpdateRule& update);
/// The rule once the epoch's c is known, which may lower its rate and set its stretch.
StepRule atWeight(StepRule rule, const ForceModel& model, double weight);

} // namespace driftmap
