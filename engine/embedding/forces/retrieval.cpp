#include "engine/embedding/forces/retrieval.h"

#include "engine/base/core/parallel.h"
#include "engine/embedding/forces/attraction.h"
#include "engine/embedding/plan/tuning.h"

#include <algorithm>
#include <cmath>

namespace driftmap {

namespace {

/// Sorting the edges by their far ends lists them as their opposites are listed by near end and then far end.
std::vector<std::size_t> oppositeEdges(const Graph& graph) {
    std::vector<std::size_t> byTarget(graph.targets.size());
    std::iota(byTarget.begin(), byTarget.end(), 0);
    for (std::size_t i = 0; i < graph.size(); ++i)
        std::stable_sort(byTarget.data() + graph.offsets[i], byTarget.data() + graph.offsets[i + 1],
                         [&](std::size_t a, std::size_t b) { return graph.targets[a] < graph.targets[b]; });
    std::vector<std::size_t> opposite(byTarget.size());
    std::vector<std::size_t> next = graph.offsets;
    for (std::size_t e = 0; e < opposite.size(); ++e)
        opposite[e] = byTarget[next[graph.targets[e]]++];
    return opposite;
}

/// The mean of each edge's two directions, each times a factor of the point that it starts from.
Graph bothWays(const Graph& directed, std::span<const std::size_t> opposite, std::span<const float> factors) {
    Graph result = directed;
    parallelFor(directed.size(), 2048, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i)
            for (std::size_t e = directed.offsets[i]; e < directed.offsets[i + 1]; ++e)
                result.weights[e] =
                    (factors[i] * directed.weights[e] + factors[directed.targets[e]] * directed.weights[opposite[e]]) /
                    2;
    });
    return result;
}

/// Adds Σⱼ (fᵢ + fⱼ)/2 × the pair's force, given the plain sums. The factors must not be negative.
void addWithFactors(const AllPairs& pairs, const PairLaw& law, std::span<const float> masses, const PairSums& plain,
                    std::span<const float> factors, Layout& total) {
    std::vector<float> heavier(factors.size());
    for (std::size_t i = 0; i < heavier.size(); ++i)
        heavier[i] = std::max(factors[i], tuning::leastMass) * (masses.empty() ? 1 : masses[i]);
    const PairSums others = pairs.sum(law, heavier);
    for (int d = 0; d < total.dimensions(); ++d)
        for (std::size_t i = 0; i < total.size(); ++i)
            total.axis(d)[i] += (factors[i] * plain.force.axis(d)[i] +
                                 others.force.axis(d)[i] / std::max(factors[i], tuning::leastMass)) /
                                2;
}

} // namespace

Graph conditionalGraph(const Graph& affinities, const NeighborLists* lists, std::span<const float> listed) {
    const auto affinityOf = [&](std::size_t i, std::size_t j) {
        if (!lists)
            return 0.0F;
        const auto rank = std::size_t(std::ranges::find(lists->of(i), j) - lists->of(i).begin());
        return rank < lists->k ? listed[i * lists->k + rank] : 0;
    };
    Graph result = affinities;
    parallelFor(result.size(), 512, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) {
            const std::span row(result.weights.data() + result.offsets[i], result.edgeCount(i));
            for (std::size_t rank = 0; rank < row.size(); ++rank) {
                const Index j = result.targets[result.offsets[i] + rank];
                const float own = affinityOf(i, j) + tuning::leastEdgeWeight;
                row[rank] *= own / (own + affinityOf(j, i) + tuning::leastEdgeWeight);
            }
            const double sum = std::accumulate(row.begin(), row.end(), 1e-300);
            for (float& weight : row)
                weight = std::max(float(weight / sum), tuning::leastEdgeWeight);
        }
    });
    return result;
}

Graph symmetrized(const Graph& directed) {
    return bothWays(directed, oppositeEdges(directed), std::vector<float>(directed.size(), 1));
}

Retrieval::Retrieval(const ForceModel& model, Graph directed)
    : logs_(std::move(directed)), opposite_(oppositeEdges(logs_)),
      floor_(tuning::affinityFloorShare * model.edgeTotal / double(logs_.size()) / double(logs_.size() - 1)) {
    for (std::size_t i = 0; i < logs_.size(); ++i) {
        for (std::size_t e = logs_.offsets[i]; e < logs_.offsets[i + 1]; ++e) {
            const double masses = model.masses.empty() ? 1 : double(model.masses[i]) * model.masses[logs_.targets[e]];
            const double p = logs_.weights[e];
            entropy_ += p * std::log(p / masses);
            logs_.weights[e] = float(masses * std::log1p(p / masses / floor_));
        }
    }
}

Forces Retrieval::forces(const ForceModel& model, const Layout& layout, const AllPairs& pairs,
                         const Progress& progress) const {
    const Objective& objective = model.objective;
    const double kappa = objective.tradeoff.value_or(1);
    const std::size_t n = layout.size();
    const PairLaw& law = objective.repulsion;
    PairLaw timesLog = law;
    timesLog.timesLog = true;
    // That law's logarithm lacks this constant.
    const double logPeak = law.kernel == Kernel::Power ? -law.b * std::log(PairLaw::softening) : 0;

    const PairSums plain = pairs.repulsion();
    const PairSums logged = kappa < 1 ? pairs.sum(timesLog, model.masses) : PairSums();
    const PairSums floored = kappa < 1 ? sumEdges(law, logs_, layout, progress) : PairSums();
    const double whole = plain.total() + 1e-30;
    const double meanRatio = (logged.total() - floored.total()) / whole; // of ln q − ℓ, weighted by Q
    Forces result{sumAttraction(model, layout, progress), PairSums(n, layout.dimensions()),
                  model.repulsionWeight(model.edgeTotal, whole)};

    std::vector<float> weights(n); // cᵢ over the typical c
    std::vector<float> offsets(n); // the same times κ + (1 − κ) hᵢ
    for (std::size_t i = 0; i < n; ++i) {
        const double own = plain.value[i] + 1e-30;
        const double ratio = kappa < 1 ? (double(logged.value[i]) - floored.value[i]) / own : 0;
        const double sum = logs_.edgeCount(i) > 0 ? 1 : 0;
        const double c = objective.byRow ? std::min(sum / own, tuning::greatestWeight) : result.weight;
        const double logWeight = std::log(std::max(c, 1e-30) / floor_) + logPeak;
        const double h = objective.byRow ? -ratio : objective.isNormalized() ? -meanRatio : logWeight;
        weights[i] = float(c / result.weight);
        offsets[i] = float(c / result.weight * (kappa + (1 - kappa) * h));
        result.loss += (1 - kappa) * c * own * (ratio + logWeight - (objective.isNormalized() ? 0 : 1)) +
                       (objective.byRow ? kappa * sum * std::log(own) : 0);
    }

    Layout& repulsion = result.repulsion.force;
    std::ranges::fill(repulsion.values(), 0.0F);
    result.repulsion.value = plain.value;
    const auto add = [&](const PairLaw& by, const PairSums& sums, std::span<const float> factors, double share) {
        Layout part(n, layout.dimensions());
        if (objective.byRow)
            addWithFactors(pairs, by, model.masses, sums, factors, part);
        for (std::size_t v = 0; v < part.values().size(); ++v)
            repulsion.values()[v] +=
                float(share) * (objective.byRow ? part.values()[v] : factors[0] * sums.force.values()[v]);
    };
    add(law, plain, offsets, 1);
    if (kappa < 1) {
        add(timesLog, logged, weights, 1 - kappa);
        const PairSums pull = sumEdges(law, bothWays(logs_, opposite_, weights), layout, progress);
        for (std::size_t v = 0; v < repulsion.values().size(); ++v) {
            float& force = result.attraction.force.values()[v];
            force = float(kappa * force + (1 - kappa) * result.weight * pull.force.values()[v]);
        }
    }
    model.penalties.pull(layout, 1 / objective.attractionFactor, result.attraction.force);

    PairLaw potential = objective.attraction;
    potential.potential = true;
    result.loss = (result.loss +
                   (kappa > 0 ? kappa * (entropy_ - sumEdges(potential, *model.edges, layout, progress).total()) : 0)) /
                  model.edgeTotal;
    return result;
}

} // namespace driftmap
