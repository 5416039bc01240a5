// The one force model: what pulls and pushes, and how the two are weighed against each other.
#pragma once

#include "engine/forces/local_edges.h"
#include "engine/forces/smoothing.h"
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

/// The force on yᵢ is c Σⱼ mᵢ mⱼ push(repulsion) − pull Σⱼ wᵢⱼ push(attraction), with the second sum over the edges
/// only.
///
/// Every divergence of order τ takes this form, with M = dᵢ dⱼ under edge repulsion and 1 otherwise:
///   β: w = p M^(τ−1), exponents τ − 1 and τ, m = d^τ
///   α: w = p^τ M^(1−τ), exponents 1 − τ and 1, m = d, and the divergence's own c is this one's τ-th root
struct ForceModel : Laws {
    Settings settings;                        ///< as they act, after any remedy
    Repulsion estimator = settings.repulsion; ///< never auto
    double theta = settings.theta;
    std::shared_ptr<const Graph> edges;         ///< with the weights w, on average over the epochs
    std::shared_ptr<const LocalEdges> local;    ///< optional: the same edges, faster to sum
    std::shared_ptr<const Smoothing> smoothing; ///< if there is any, it pulls in the edges' place
    std::vector<float> masses;                  ///< empty for all ones
    std::vector<float> degrees;
    std::vector<Index> shuffled; ///< the order in which repulsion is sampled
    std::vector<Index> places;   ///< each point's place in that order
    double edgeTotal = 0;        ///< Σ w
    float heaviestEdge = 0;
    double visits = 0;      ///< how many edges act in an epoch, on average
    double fixedWeight = 0; ///< c while normalization is off

    ForceModel(const std::shared_ptr<const Graph>& affinities, const Settings& chosen, const Progress& progress = {});

    /// The masses in some order of the points, or none.
    std::vector<float> massesOf(std::span<const Index> points) const;
    /// Turns sums over the sources' masses into sums over the products of both masses.
    void weighByOwnMass(PairSums& sums) const;
    /// The c of the divergence, as the papers write it, for a weight of repulsion.
    double publishedWeight(double weight) const {
        return settings.loss == Loss::Alpha ? std::pow(weight, 1 / settings.order) : weight;
    }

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
