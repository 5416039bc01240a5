#include "engine/embedding/plan/pacing.h"

#include "engine/base/core/statistics.h"

namespace driftmap {

ScheduleDefaults between(const ScheduleDefaults& first, const ScheduleDefaults& second, double share) {
    return {int(std::lround(geometricLerp(first.epochs, second.epochs, share))),
            int(std::lround(geometricLerp(first.exaggeratedEpochs, second.exaggeratedEpochs, share))),
            geometricLerp(first.exaggeration, second.exaggeration, share)};
}

Annealing between(const Annealing& first, const Annealing& second, double share) {
    const auto mixed = [&](double Annealing::*part) { return std::lerp(first.*part, second.*part, share); };
    return {mixed(&Annealing::rate),
            mixed(&Annealing::coolingShare),
            mixed(&Annealing::finalCooling),
            mixed(&Annealing::power),
            mixed(&Annealing::momentum),
            mixed(&Annealing::finalMomentum),
            float(geometricLerp(first.longestForce, second.longestForce, share))};
}

BlockSamples between(const BlockSamples& first, const BlockSamples& second, double share) {
    return {geometricLerp(first.last, second.last, share), geometricLerp(first.firstShare, second.firstShare, share),
            geometricLerp(first.firstShareAfterChange, second.firstShareAfterChange, share)};
}

} // namespace driftmap
