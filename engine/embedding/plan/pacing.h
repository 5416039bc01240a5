// How a phase goes from its first epoch to its last: its length, its rate and its samples.
#pragma once

namespace driftmap {

/// What an update rule does when nothing else is asked for.
struct ScheduleDefaults {
    int epochs;
    int exaggeratedEpochs;
    double exaggeration;
};

/// The annealed rule. Its rate falls as a power of the cooling, which goes from 1 to 0 over the end of a phase.
struct Annealing {
    double rate;
    double coolingShare; ///< of the phase
    double finalCooling; ///< where the cooling stops, so that the last epochs are not wasted
    double power;
    double momentum;
    double finalMomentum;
    float longestForce; ///< for each unit of a point's degree
};

/// Samples for each point at the end of a phase, and the share of them at its start.
struct BlockSamples {
    double last;
    double firstShare;
    double firstShareAfterChange;
};

/// Each is the first at a share of 0, and the second at 1.
ScheduleDefaults between(const ScheduleDefaults& first, const ScheduleDefaults& second, double share);
Annealing between(const Annealing& first, const Annealing& second, double share);
BlockSamples between(const BlockSamples& first, const BlockSamples& second, double share);

} // namespace driftmap
