// One pair's force over its distance in the data and in the map, as in figure 3 of the GDR paper.
#pragma once

#include "engine/embedding/forces/model.h"

namespace driftmap {

/// Distances in the data are in bandwidths: p = heaviest × exp(−d^power).
struct OnePair {
    Objective objective;
    double weight = 1; ///< c
    float heaviest = 1;
    float power = 2;
    bool complement = false; ///< repulsion is multiplied by 1 − p, as the cross-entropy has it on paper

    /// As the paper plots a method: p = exp(−d²), and nothing normalized or weighted.
    explicit OnePair(const Objective& published);
    /// As it is in a run, at the weight c that the run has now.
    OnePair(const ForceModel& model, double c, float exaggeration);

    float affinityAt(float dataDistance) const { return heaviest * std::exp(-std::pow(dataDistance, power)); }
    /// NaN if no distance has this affinity.
    float distanceOf(float affinity) const;

    /// The sizes of the loss's gradient at one distance in the map. Both ends count, hence t-SNE's factor of 4.
    struct Gradients {
        float attractionPerAffinity;
        float fullRepulsion;
        bool complement;

        float attraction(float p) const { return attractionPerAffinity * p; }
        float repulsion(float p) const { return complement ? fullRepulsion * (1 - p) : fullRepulsion; }
        /// The p at which the two cancel.
        float balancedAffinity() const {
            return fullRepulsion / (attractionPerAffinity + (complement ? fullRepulsion : 0));
        }
    };
    std::vector<Gradients> gradientsAt(std::span<const float> mapDistances) const;
};

} // namespace driftmap
