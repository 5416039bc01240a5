#include "engine/embedding/affinity/labels.h"

#include "engine/embedding/neighbors/search.h"
#include "engine/embedding/plan/tuning.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace driftmap {

namespace {

void weakenAcrossClasses(Graph& affinities, std::span<const std::int32_t> labels, double weight) {
    const auto across = float(std::exp(-tuning::acrossClassesDecay * weight));
    const auto unknown = float(std::exp(-tuning::unknownClassDecay * weight));
    for (std::size_t i = 0; i < affinities.size(); ++i) {
        for (std::size_t e = affinities.offsets[i]; e < affinities.offsets[i + 1]; ++e) {
            const std::int32_t other = labels[affinities.targets[e]];
            affinities.weights[e] *= labels[i] < 0 || other < 0 ? unknown : labels[i] == other ? 1 : across;
        }
    }
}

using Links = std::vector<std::map<Index, float>>;

Graph withLinks(const Graph& affinities, Links links) {
    Graph linked;
    for (std::size_t i = 0; i < affinities.size(); ++i) {
        std::map<Index, float> edges = std::move(links[i]);
        for (std::size_t e = affinities.offsets[i]; e < affinities.offsets[i + 1]; ++e)
            edges[affinities.targets[e]] += affinities.weights[e];
        for (const auto& [target, weight] : edges)
            linked.add(target, weight);
        linked.endPoint();
    }
    return linked;
}

/// Cutting edges cannot join the parts of a class that lie apart, nor fetch a point whose neighbors are all of other
/// classes. So the members of each class are linked in rings, each ring in another random order.
Graph withClassLinks(const Graph& affinities, std::span<const std::int32_t> labels, float linkWeight) {
    Links links(affinities.size());
    for (std::size_t ring = 0; ring < tuning::classRings; ++ring) {
        std::map<std::int32_t, std::vector<Index>> classes;
        for (const Index i : Random(ring).permutation(labels.size()))
            if (labels[i] >= 0)
                classes[labels[i]].push_back(i);
        for (const auto& [label, members] : classes) {
            for (std::size_t at = 0; at < members.size() && members.size() > 1; ++at) {
                const Index next = members[(at + 1) % members.size()];
                links[members[at]][next] += linkWeight;
                links[next][members[at]] += linkWeight;
            }
        }
    }
    return withLinks(affinities, std::move(links));
}

float linkWeightFor(const Graph& affinities, double share) {
    // The many faint edges of a wide scale must not make the links faint too.
    constexpr std::size_t strongEdgesPerPoint = 20;
    const std::size_t strongEdges = std::min(affinities.weights.size(), strongEdgesPerPoint * affinities.size());
    const double meanWeight =
        std::accumulate(affinities.weights.begin(), affinities.weights.end(), 0.0) / double(strongEdges);
    return float(meanWeight * share);
}

float targetDistance(const Matrix& targets, std::size_t i, std::size_t j) {
    return std::sqrt(sumRows(RowSum::SquaredDifference, targets.row(i), targets.row(j), targets.columns()));
}

/// A little noise breaks ties, or a few points would be the nearest of all that share their value.
NeighborLists nearestByTarget(const Matrix& targets, float usualDistance, const Progress& progress) {
    const auto jittered = std::make_shared<PreparedData>();
    jittered->features = targets.view();
    jittered->features.own();
    Random random(0);
    for (float& value : jittered->features.values())
        value += 1e-3F * usualDistance * random.normal();
    const NeighborPlan plan{std::min(tuning::targetNeighbors, targets.rows() - 1), tuning::quickExactWork};
    return findNeighbors(Space(jittered, Metric::Euclidean, progress), plan, 0, progress).lists;
}

/// UMAP's reset of the local connectivity: each point's strongest edge counts in full again.
void restoreStrongestEdges(Graph& affinities) {
    std::vector<float> strongest(affinities.size(), tuning::leastEdgeWeight);
    for (std::size_t i = 0; i < affinities.size(); ++i)
        for (std::size_t e = affinities.offsets[i]; e < affinities.offsets[i + 1]; ++e)
            strongest[i] = std::max(strongest[i], affinities.weights[e]);
    for (std::size_t i = 0; i < affinities.size(); ++i) {
        for (std::size_t e = affinities.offsets[i]; e < affinities.offsets[i + 1]; ++e) {
            const float a = affinities.weights[e] / strongest[i];
            const float b = affinities.weights[e] / strongest[affinities.targets[e]];
            affinities.weights[e] = std::max(a + b - a * b, tuning::leastEdgeWeight);
        }
    }
}

} // namespace

void guideByLabels(Graph& affinities, std::span<const std::int32_t> labels, double weight) {
    if (weight == 0 || affinities.weights.empty())
        return;
    const float linkWeight = linkWeightFor(affinities, std::pow(weight, tuning::classLinkPower));
    weakenAcrossClasses(affinities, labels, weight);
    affinities = withClassLinks(affinities, labels, linkWeight);
    restoreStrongestEdges(affinities);
}

void guideByTargets(Graph& affinities, const Matrix& targets, double weight, const Progress& progress) {
    const std::vector<Index> partners = Random(0).permutation(targets.rows());
    double usual = 0;
    for (std::size_t i = 0; i < partners.size(); ++i)
        usual += targetDistance(targets, i, partners[i]) / double(partners.size());
    if (weight == 0 || usual == 0 || affinities.weights.empty())
        return;

    const float linkWeight = linkWeightFor(affinities, std::pow(weight, tuning::targetLinkPower) / 2);
    for (std::size_t i = 0; i < affinities.size(); ++i) {
        for (std::size_t e = affinities.offsets[i]; e < affinities.offsets[i + 1]; ++e) {
            const double apart = std::min(1.0, targetDistance(targets, i, affinities.targets[e]) / usual);
            affinities.weights[e] *= float(std::exp(-tuning::acrossClassesDecay * weight * apart));
        }
    }
    const NeighborLists nearest = nearestByTarget(targets, float(usual), progress.quiet());
    Links links(affinities.size());
    for (Index i = 0; i < links.size(); ++i) {
        for (const Index j : nearest.related(i)) {
            links[i][j] += linkWeight;
            links[j][i] += linkWeight;
        }
    }
    affinities = withLinks(affinities, std::move(links));
    restoreStrongestEdges(affinities);
}

} // namespace driftmap
