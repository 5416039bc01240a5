#include "engine/embedding/forces/model.h"
#include "engine/base/core/statistics.h"
#include "engine/embedding/affinity/affinities.h"
#include "engine/embedding/forces/centrality.h"
#include "engine/embedding/forces/retrieval.h"
#include "engine/embedding/plan/tuning.h"

namespace driftmap {

namespace {

template <typename Values>
double sumOf(const Values& values) {
    return std::accumulate(values.begin(), values.end(), 0.0);
}

/// The centralities over their mean, or none without edge repulsion. None is zero, so that every point has a position.
std::vector<float> relativeCentralities(const Graph& affinities, const Objective& objective, const Progress& progress) {
    std::vector<float> values =
        objective.edgeRepulsion ? centralities(affinities, objective.centrality, progress) : std::vector<float>();
    const double mean = sumOf(values) / double(affinities.size());
    const double even = objective.centrality == Centrality::Degree ? 0 : tuning::evenMassShare;
    for (float& value : values)
        value = mean > 0 ? std::max(float(even + (1 - even) * value / mean), tuning::leastMass) : 1;
    return values;
}

std::shared_ptr<const Graph> attractingEdges(const std::shared_ptr<const Graph>& affinities, const Objective& objective,
                                             std::span<const float> degrees) {
    const bool squared = objective.squaresAffinities;
    const auto power = static_cast<float>(objective.affinityPower);
    const float exponent = objective.attraction.exponent;
    if (!squared && power == 1 && (degrees.empty() || exponent == 0))
        return affinities;
    auto edges = std::make_shared<Graph>(*affinities);
    const float heaviest = std::ranges::max(edges->weights);
    for (std::size_t i = 0; i < edges->size(); ++i) {
        for (std::size_t e = edges->offsets[i]; e < edges->offsets[i + 1]; ++e) {
            float& weight = edges->weights[e];
            weight = std::pow(squared ? weight * weight / heaviest : weight, power);
            if (!degrees.empty())
                weight *= std::pow(degrees[i] * degrees[edges->targets[e]], exponent);
            weight = std::max(weight, tuning::leastEdgeWeight);
        }
    }
    return edges;
}

/// GDR's λ: one negative sample for each edge that acts, weighted by 1 − p̄.
double gdrRepulsion(const ForceModel& model, const Graph& affinities) {
    const double complement = 1 - affinities.totalWeight() / double(affinities.weights.size());
    return std::max(complement, tuning::leastGdrRepulsion) * model.activeEdges / model.edgeTotal;
}

} // namespace

ForceModel::ForceModel(const std::shared_ptr<const Graph>& affinities, const Plan& plan, const Progress& progress,
                       const NeighborLists* lists)
    : objective(plan.objective), estimator(plan.estimator), update(plan.update), seed(plan.seed),
      masses(relativeCentralities(*affinities, objective, progress)),
      shuffled(Random(seed, 4).permutation(affinities->size())), slotOf(inversePermutation(shuffled)) {
    progress.check();
    Graph conditional;
    if (objective.byRow)
        conditional = conditionalGraph(*affinities, lists,
                                       lists ? conditionalAffinities(*lists, objective.affinity, progress.quiet())
                                             : Buffer<float>());
    edges = objective.byRow ? std::make_shared<Graph>(symmetrized(conditional))
                            : attractingEdges(affinities, objective, masses);
    for (float& mass : masses)
        mass = std::pow(mass, objective.repulsion.exponent);
    if (objective.smoothing > 0)
        smoothing = std::make_shared<Smoothing>(*edges, objective.smoothing, progress);
    degrees = edges->degrees();
    edgeTotal = sumOf(degrees) - (smoothing ? smoothing->trace() : 0);
    heaviestEdge = edges->heaviestWeight();
    const auto n = static_cast<double>(edges->size());
    for (float& degree : degrees) // steps are divided by it, and a point may have no edge
        degree = degree > 0 ? degree : float(edgeTotal / n);
    progress.check();
    activeEdges = parallelSum(edges->weights.size(), 16'384, [this](std::size_t begin, std::size_t end) {
        return std::transform_reduce(edges->weights.data() + begin, edges->weights.data() + end, 0.0, std::plus(),
                                     [this](float weight) { return double(frequency(weight)); });
    });
    const double affinityTotal = objective.loss == Loss::Alpha ? affinities->totalWeight() : edgeTotal;
    const double lambda = objective.repulsionWeight ? *objective.repulsionWeight : gdrRepulsion(*this, *affinities);
    fixedWeight = std::pow(lambda * affinityTotal / (n * (n - 1)), objective.affinityPower);
    if (objective.tradeoff) {
        retrieval = std::make_shared<Retrieval>(*this, objective.byRow ? std::move(conditional) : Graph(*edges));
        for (float& degree : degrees)
            degree *= float(std::lerp(tuning::falseNeighborStiffness, 1.0, *objective.tradeoff));
    }
}

std::map<const void*, std::size_t> ForceModel::memory() const {
    const std::size_t own =
        (masses.size() + degrees.size()) * sizeof(float) + (shuffled.size() + slotOf.size()) * sizeof(Index);
    std::map<const void*, std::size_t> parts{{this, sizeof(ForceModel) + own}, {edges.get(), edges->bytes()}};
    if (local)
        parts[local.get()] = local->bytes();
    if (penalties.anchor)
        parts[penalties.anchor.get()] = penalties.anchor->bytes();
    if (penalties.density)
        parts[penalties.density.get()] = penalties.density->bytes();
    if (retrieval)
        parts[retrieval.get()] = retrieval->bytes();
    if (smoothing)
        parts[smoothing.get()] = smoothing->bytes();
    return parts;
}

double ForceModel::repulsionWeight(double attractionTotal, double repulsionTotal) const {
    const double balancing = std::min(attractionTotal / std::max(repulsionTotal, 1e-30), tuning::greatestWeight);
    return geometricLerp(fixedWeight, balancing, objective.normalization);
}

std::vector<float> ForceModel::massesOf(std::span<const Index> points) const {
    std::vector<float> result(masses.empty() ? 0 : points.size());
    for (std::size_t i = 0; i < result.size(); ++i)
        result[i] = masses[points[i]];
    return result;
}

} // namespace driftmap
