// The one force model: what attracts and what repels, and how the two are weighed against each other.
#pragma once

#include "engine/embedding/forces/local_edges.h"
#include "engine/embedding/forces/penalties.h"
#include "engine/embedding/forces/smoothing.h"
#include "engine/embedding/neighbors/lists.h"
#include "engine/embedding/plan/plan.h"

#include <map>
#include <memory>

namespace driftmap {

class Retrieval;

/// A plan, applied to a graph of affinities.
///
/// The force on yᵢ is c Σⱼ mᵢ mⱼ force(repulsion) − attractionFactor Σⱼ wᵢⱼ force(attraction), with the second sum
/// over the edges only. Every divergence of order τ takes this form, with M = dᵢ dⱼ under edge repulsion and else 1:
///   β: w = p M^(τ−1), exponents τ − 1 and τ, m = d^τ
///   α: w = p^τ M^(1−τ), exponents 1 − τ and 1, m = d, and the divergence's own c is this one's τ-th root
struct ForceModel {
    Objective objective;
    RepulsionEstimator estimator;
    UpdateRule update;
    unsigned seed;
    std::shared_ptr<const Graph> edges;         ///< with the weights w, on average over the epochs
    std::shared_ptr<const LocalEdges> local;    ///< optional: the same edges, faster to sum
    std::shared_ptr<const Smoothing> smoothing; ///< if there is any, it attracts instead of the edges
    Penalties penalties;
    std::shared_ptr<const Retrieval> retrieval; ///< if the objective has a tradeoff
    std::vector<float> masses;                  ///< empty for all ones
    std::vector<float> degrees;
    std::vector<Index> shuffled; ///< the order in which repulsion is sampled
    std::vector<Index> slotOf;   ///< each point's slot in that order
    double edgeTotal = 0;        ///< Σ w
    float heaviestEdge = 0;
    double activeEdges = 0; ///< how many act in an epoch, on average
    double fixedWeight = 0; ///< c while normalization is off

    /// `lists` are those that the affinities were made from, if there are any.
    ForceModel(const std::shared_ptr<const Graph>& affinities, const Plan& plan, const Progress& progress = {},
               const NeighborLists* lists = nullptr);

    /// Whether the epochs keep a tree, and the points in the order of `local`.
    bool keepsTree() const {
        return estimator.method == RepulsionEstimator::Method::BarnesHut && !update.immediate &&
               update.edgeSampling == ScalarSampling::Off && !smoothing && !retrieval &&
               update.method != UpdateRule::Method::Spectral;
    }

    /// The masses in some order of the points, or none.
    std::vector<float> massesOf(std::span<const Index> points) const;
    /// The c of the divergence, as the papers write it, for a weight of repulsion.
    double publishedWeight(double weight) const { return std::pow(weight, 1 / objective.affinityPower); }

    /// c, given the sums of the attraction's and the repulsion's values. Normalizing is nothing but this choice.
    double repulsionWeight(double attractionTotal, double repulsionTotal) const;

    /// The share of the epochs in which an edge of this weight acts. It then acts with its weight over that share.
    float frequency(float weight) const {
        if (update.edgeSampling == ScalarSampling::Off)
            return 1;
        return update.edgeSampling == ScalarSampling::On ? weight / heaviestEdge : std::sqrt(weight / heaviestEdge);
    }

    /// The bytes of the model and of each part that it may share with others, by address.
    std::map<const void*, std::size_t> memory() const;
};

} // namespace driftmap
