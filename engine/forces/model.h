// The one force model: what pulls and pushes, and how the two are weighed against each other.
#pragma once

#include "engine/kernels/pairs.h"
#include "engine/settings/settings.h"

#include <memory>

namespace driftmap {

/// What the settings say about one pair of points.
struct Laws {
    PairLaw attraction;
    PairLaw repulsion;
    float pull = 1; ///< 2 if both ends of an edge are pulled

    explicit Laws(const Settings& settings);
};

/// The force on yᵢ is c Σⱼ push(repulsion) − pull Σⱼ wᵢⱼ push(attraction), with the second sum over the edges only.
struct ForceModel : Laws {
    Settings settings;                  ///< as they act, after any remedy
    std::shared_ptr<const Graph> edges; ///< with the weights w, on average over the epochs
    std::vector<float> degrees;
    std::vector<Index> shuffled; ///< the order in which repulsion is sampled
    std::vector<Index> places;   ///< each point's place in that order
    double edgeTotal = 0;        ///< Σ w
    float heaviestEdge = 0;
    double visits = 0;      ///< how many edges act in an epoch, on average
    double fixedWeight = 0; ///< c while normalization is off

    ForceModel(const std::shared_ptr<const Graph>& affinities, const Settings& chosen);

    /// c, given the sums of the attraction's and the repulsion's values. Normalizing is nothing but this choice.
    double repulsionWeight(double attractionTotal, double repulsionTotal) const;

    /// The share of the epochs in which an edge of this weight acts. It then acts with its weight over that share.
    float frequency(float weight) const {
        if (settings.scalarSampling == ScalarSampling::Off)
            return 1;
        return settings.scalarSampling == ScalarSampling::On ? weight / heaviestEdge : std::sqrt(weight / heaviestEdge);
    }
};

} // namespace driftmap
