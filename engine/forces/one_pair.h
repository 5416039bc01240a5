// One pair's force over its distance in the data and in the map, as in figure 3 of the GDR paper.
#pragma once

#include "engine/forces/model.h"

namespace driftmap {

/// Distances in the data are in bandwidths: p = heaviest × exp(−d^power).
struct OnePair {
    Laws laws;
    double weight = 1; ///< c
    float heaviest = 1;
    float power = 2;
    bool complement = false; ///< repulsion is multiplied by 1 − p, as the cross-entropy has it on paper

    /// As the paper plots a method: p = exp(−d²), and nothing normalized or weighted.
    explicit OnePair(const Settings& settings);
    /// As it is in a run, at the weight c that the run has now.
    OnePair(const ForceModel& model, double c, float exaggeration);

    float affinityAt(float dataDistance) const { return heaviest * std::exp(-std::pow(dataDistance, power)); }
    /// NaN if no distance has this affinity.
    float distanceOf(float affinity) const;

    /// The sizes of the loss's gradient at one distance in the map. Both ends count, hence t-SNE's factor of 4.
    struct Slice {
        float pullPerAffinity;
        float push;
        bool complement;

        float attraction(float p) const { return pullPerAffinity * p; }
        float repulsion(float p) const { return complement ? push * (1 - p) : push; }
        /// The p at which the two cancel.
        float balancedAffinity() const { return push / (pullPerAffinity + (complement ? push : 0)); }
    };
    std::vector<Slice> slices(std::span<const float> mapDistances) const;
};

} // namespace driftmap
