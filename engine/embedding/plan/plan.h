// What a run does, with no `auto` left. The stages from here on read this, and never the settings.
#pragma once

#include "engine/base/kernels/pair_law.h"
#include "engine/embedding/plan/pacing.h"
#include "engine/embedding/settings/setting.h"

namespace driftmap {

/// Where the run's preparation differs from the one that the data came with.
struct PreparationPlan {
    Scale scale = Scale::Auto;
    std::map<std::string, double> columnWeights{};
    std::vector<std::string> batch{}; ///< the columns whose effect is removed
    std::map<std::string, ColumnScale> columnScales{};
    std::map<std::string, double> missingValues{};
    /// The metric goes by angles or sets, to which a column's zero and its proportions matter.
    bool keepsProportions = false;
    std::string model{};

    bool operator==(const PreparationPlan&) const = default;
};

struct NeighborPlan {
    std::size_t count = 0; ///< of other points in each list
    double exactWork = 0;  ///< the search is exact if that takes at most this many multiply-adds

    bool operator==(const NeighborPlan&) const = default;
};

/// How distances to neighbors become the weights p.
struct AffinityPlan {
    Affinity shape = Affinity::Exponential;
    double perplexity = 0; ///< for the Gaussian
    bool pseudoDistance = false;
    Symmetrize symmetrize = Symmetrize::Fuzzy;
    bool linksNearDuplicates = false;
    std::size_t closeNeighbors = 0; ///< for the exponential: those in the lists beyond these get weak edges only
    double widening = 0;            ///< from 0 to 1: how much of the wide scale those make up
    bool lowered = false;           ///< there are fewer neighbors than were asked for
    double unionShare = 1;          ///< of the fuzzy union, against the intersection
    double localConnectivity = 1;
    double disconnectionDistance = INFINITY;

    bool operator==(const AffinityPlan&) const = default;
};

/// What is minimized.
struct Objective {
    AffinityPlan affinity;
    Loss loss = Loss::Kl;
    double normalization = 0; ///< t: the power to which c is the ratio of the two sums, and 1 − t the fixed weight
    PairLaw attraction;
    PairLaw repulsion;
    float attractionFactor = 1; ///< 2 if an edge moves both of its ends
    double affinityPower = 1; ///< the α-divergence weighs edges by this power of p, and its own c is that root of ours
    bool squaresAffinities = false;
    bool edgeRepulsion = false;
    Centrality centrality = Centrality::Degree;
    bool byRow = false;
    /// κ, for a loss that is normalized by row or that counts false neighbors. Its laws and weights are then KL's.
    std::optional<double> tradeoff;
    double smoothing = 0;
    double anchor = 0; ///< its strength
    double anchorSoftening = 0;
    double flatShapeAnchor = 0; ///< what is added to the strength if the broad shape is perfectly flat
    double tie = 0;             ///< the strength of the anchor to an earlier map, for a point that has not moved
    double density = 0;         ///< the weight of the correlation of local radii
    /// λ: how many random points repel a point for each unit of its edges' weight, while not normalized. Empty for
    /// GDR's, which follows from the affinities.
    std::optional<double> repulsionWeight;

    /// At all, so that c follows the map.
    bool isNormalized() const { return normalization > 0; }
    Kernel kernel() const { return repulsion.kernel; }
};

/// How the sum over all pairs is approximated.
struct RepulsionEstimator {
    enum class Method { BarnesHut, Exact, SamplesPerEdge, SampledBlocks };

    Method method = Method::Exact;
    double theta = 0;
    std::size_t samplesPerEdge = 0;
    BlockSamples blockSamples{};

    bool isSampled() const { return method == Method::SamplesPerEdge || method == Method::SampledBlocks; }
};

/// How forces become steps.
struct UpdateRule {
    enum class Method { Tsne, NormalizedGdr, Gdr, Umap, Annealed, Spectral };

    Method method = Method::Annealed;
    Annealing annealing{};
    ScheduleDefaults schedule{};  ///< with the exaggeration that was asked for
    std::optional<int> lastEpoch; ///< if the total is fixed
    ScalarSampling edgeSampling = ScalarSampling::Off;
    bool immediate = false;
    bool clip = false;
    float learningRate = 1;
    double startRadius = 1;
    double width = 1;          ///< of a map at this position of the dial, over that of one without normalization
    bool suitsDensity = false; ///< the rate is lower in a dense network
};

struct Plan {
    PreparationPlan preparation;
    Metric metric = Metric::Euclidean;
    NeighborPlan neighbors;
    Init init = Init::Spectral;
    bool findsBroadShape = false;
    Objective objective;
    RepulsionEstimator estimator;
    UpdateRule update;
    bool packsComponents = false; ///< where the forces alone would not keep them together
    double nodeSpacing = 0;
    int dimensions = 2;
    unsigned seed = 0;
    Device device = Device::Cpu;
};

/// All that a plan needs to know about the data.
struct DataShape {
    DataKind kind = DataKind::Table;
    std::size_t points = 0;
    std::size_t givenNeighbors = 0;
    std::size_t edgeEnds = 0;               ///< of a network: twice its edges
    Metric usualMetric = Metric::Euclidean; ///< Jaccard for fingerprints, cosine for texts, or what the file records
    std::size_t times = 0;                  ///< if there is a map for each
};

/// Throws UsageError if the settings are out of range or contradict each other.
Plan resolve(const Settings& settings, const DataShape& shape);

/// The objective alone, for data that is large enough to lower nothing.
Objective objectiveOf(const Settings& settings);

} // namespace driftmap
