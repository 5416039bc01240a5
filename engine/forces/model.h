// The one force model: what pulls and pushes, and how the two are weighed against each other.
#pragma once

#include "engine/kernels/pairs.h"
#include "engine/settings/settings.h"

#include <memory>

namespace driftmap {

/// The force on yᵢ is c Σⱼ push(repulsion) − Σⱼ pᵢⱼ push(attraction), with the second sum over the edges only.
struct ForceModel {
    PairLaw attraction;
    PairLaw repulsion;
    std::shared_ptr<const Graph> edges;
    std::vector<float> degrees;
    std::vector<Index> shuffled; ///< the order in which repulsion is sampled
    std::vector<Index> places;   ///< each point's place in that order
    double edgeTotal = 0;        ///< Σ p
    bool normalized = false;
    double fixedWeight = 0; ///< c while normalization is off

    ForceModel(std::shared_ptr<const Graph> affinities, const Settings& settings);

    /// c, given the sum of the repulsion's values over all pairs. Normalizing is nothing but this choice.
    double repulsionWeight(double repulsionTotal) const;
};

} // namespace driftmap
