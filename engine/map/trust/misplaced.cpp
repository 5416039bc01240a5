#include "engine/map/trust/misplaced.h"

#include "engine/base/core/parallel.h"
#include "engine/embedding/neighbors/tree_search.h"
#include "engine/embedding/plan/tuning.h"
#include "engine/embedding/quality/evaluator.h"

namespace driftmap {
namespace {

/// Each point's neighbors, or in a network its heaviest edges.
Graph closestInData(const Stages& stages) {
    constexpr std::size_t most = 14;
    Graph closest;
    const std::optional<Graph>& network = stages.data()->graph;
    for (std::size_t i = 0; i < stages.data()->points(); ++i) {
        if (network) {
            const std::vector<std::pair<Index, float>> edges = heaviestEdges(*network, Index(i));
            for (const auto& [target, weight] : std::span(edges).first(std::min(most, edges.size())))
                closest.targets.push_back(target);
        } else {
            std::ranges::copy(stages.neighbors()->lists.related(i, most), std::back_inserter(closest.targets));
        }
        closest.endPoint();
    }
    return closest;
}

/// The clusters, with the unstable ones of a separate group as one, since they are chance cuts through an island.
std::vector<Index> regionsOf(const Grouping& grouping) {
    const std::vector<std::size_t> sizes = grouping.sizes();
    std::vector<Index> firstUnstable(sizes.size(), Grouping::none);
    std::vector<Index> regions = allIndices(grouping.clusters.size());
    for (Index c = 0; c < regions.size(); ++c) {
        const auto [group, stability] = grouping.clusters[c];
        if (group != Grouping::none && stability < tuning::leastStability &&
            10 * sizes[group] < 9 * grouping.groupOf.size())
            regions[c] = firstUnstable[group] = std::min(firstUnstable[group], c);
    }
    std::vector<Index> regionOf(grouping.leiden->of.size());
    std::ranges::transform(grouping.leiden->of, regionOf.begin(), [&](Index cluster) { return regions[cluster]; });
    return regionOf;
}

/// For each point, the squared radius that holds `tuning::elsewhereShare` of the map, by a sample.
std::vector<float> squaredReaches(const Layout& layout, const Progress& progress) {
    constexpr std::size_t rank = 15;
    const std::vector<Index> sample = Random(0).sample(
        layout.size(), std::min(divideUp(layout.size(), 2), std::size_t(rank / tuning::elsewhereShare)));
    const Matrix all = positionsOf(layout);
    const NeighborLists lists = searchTreeForOthers(all.selectRows(sample), all, RowSum::SquaredDifference,
                                                    std::min(rank, sample.size()), progress);
    std::vector<float> reaches(layout.size());
    for (std::size_t i = 0; i < reaches.size(); ++i)
        reaches[i] = lists.farthest(i);
    return reaches;
}

} // namespace

std::vector<float> misplacedByPoint(const Stages& stages, const Grouping& grouping, const Layout& layout,
                                    const NeighborLists& near, const Progress& progress) {
    const Graph closest = closestInData(stages);
    const std::vector<Index> regionOf = regionsOf(grouping);
    const std::vector<float> reaches = squaredReaches(layout, progress.part(0, 0.5));
    std::vector<float> misplaced(layout.size());
    const auto measure = [&](std::size_t begin, std::size_t end) {
        std::vector<float> excess(grouping.clusters.size()); // of each region's share in the data over that on the map
        std::vector<Index> met;
        // Each of some points adds the mix of its own neighbors, which is less noisy than its region alone.
        const auto addMix = [&](std::span<const Index> points, float sign) {
            for (const Index j : points) {
                const std::span<const Index> around =
                    closest.edgeCount(j) > 0 ? closest.targetsOf(j) : std::span(&j, 1);
                for (const Index other : around) {
                    if (excess[regionOf[other]] == 0)
                        met.push_back(regionOf[other]);
                    excess[regionOf[other]] += sign / float(points.size() * around.size());
                }
            }
        };
        for (std::size_t i = begin; i < end; ++i) {
            if (closest.edgeCount(i) == 0)
                continue;
            float far = 0;
            for (const Index j : closest.targetsOf(i)) {
                const float square = layout.squaredDistance(i, j);
                far += square / (square + reaches[i] / 4 + 1e-30F) / float(closest.edgeCount(i));
            }
            addMix(closest.targetsOf(i), 1);
            addMix(near.of(i), -1);
            float difference = 0;
            for (const Index region : met)
                difference += std::abs(std::exchange(excess[region], 0.0F)) / 2;
            met.clear();
            misplaced[i] = std::min(1.0F, std::sqrt(far * difference));
        }
    };
    parallelFor(layout.size(), 2048, measure, progress.part(0.5, 1));
    return misplaced;
}

} // namespace driftmap
