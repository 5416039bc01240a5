#include "engine/map/trust/clusters.h"

#include "engine/base/core/parallel.h"
#include "engine/base/core/statistics.h"
#include "engine/embedding/plan/tuning.h"
#include "engine/map/trust/leiden.h"

#include <algorithm>
#include <map>
#include <numeric>

namespace driftmap {
namespace {

constexpr std::size_t linksOfRow = 14;
constexpr float linkOfCopy = 1e-6F;

/// In lists from findDistinctNeighbors.
bool listsOnlyItsOriginal(const NeighborLists& lists, std::size_t i) {
    return lists.k > 1 && lists.of(i)[0] == lists.of(i)[1] && lists.distances[i * lists.k + 1] == 0;
}

/// Whether copies take up enough of some lists to be worth a search without them.
bool isCrowdedByCopies(const Neighbors& neighbors) {
    const NeighborLists& lists = neighbors.lists;
    if (lists.size() < neighbors.duplicates + 6 || neighbors.duplicates == 0)
        return false;
    std::size_t crowded = 0;
    for (std::size_t i = 0; i < lists.size(); ++i)
        crowded += lists.distances[i * lists.k + std::min<std::size_t>(2, lists.k - 1)] == 0 ? 1 : 0;
    return 10 * neighbors.duplicates >= lists.size() || crowded > (lists.size() > 50'000 ? lists.size() / 100 : 0);
}

/// How many of its neighbors each row is linked to. A few rows that lie far from all others must fill their lists with
/// those, and such leaps are no links.
std::vector<std::size_t> linkCounts(const NeighborLists& lists) {
    const auto distance = [&lists](std::size_t i, std::size_t rank) {
        return lists.distances[i * lists.k + std::min(rank, lists.k - 1)];
    };
    std::vector<float> reaches;
    std::vector<Index> originals = allIndices(lists.size());
    std::erase_if(originals, [&](Index i) { return listsOnlyItsOriginal(lists, i); });
    for (const std::size_t at : spreadRows(originals.size(), 1000))
        reaches.push_back(distance(originals[at], std::min(linksOfRow - 1, originals.size() / 5)));
    const double usualReach = quantile(reaches, 0.5);
    std::vector<std::size_t> counts(lists.size());
    for (const Index i : originals) {
        const double leap =
            usualReach > 0 ? tuning::leapOverReach * std::max<double>(usualReach, distance(i, 1)) : INFINITY;
        for (counts[i] = lists.related(i, linksOfRow).size(); counts[i] > 0 && distance(i, counts[i] - 1) > leap;)
            --counts[i];
    }
    return counts;
}

Graph nearestNeighborGraph(const NeighborLists& lists) {
    const std::vector<std::size_t> counts = linkCounts(lists);
    const auto nearest = [&](std::size_t i) { return lists.of(i).first(counts[i]); };
    return collectLists(lists.size(), [&](const auto& add) {
        for (Index i = 0; i < lists.size(); ++i) {
            if (listsOnlyItsOriginal(lists, i)) {
                add(i, lists.of(i)[0], linkOfCopy);
                add(lists.of(i)[0], i, linkOfCopy);
            }
            for (const Index j : nearest(i)) {
                const bool mutual = std::ranges::count(nearest(j), i) > 0;
                add(i, j, mutual ? 2 : 1);
                if (!mutual)
                    add(j, i, 1);
            }
        }
    });
}

/// The points that are left out keep their numbers, and lose their links.
Graph linksAmong(const Graph& links, const std::vector<bool>& kept) {
    Graph among;
    for (std::size_t i = 0; i < links.size(); ++i) {
        for (std::size_t e = links.offsets[i]; kept[i] && e < links.offsets[i + 1]; ++e)
            if (kept[links.targets[e]])
                among.add(links.targets[e], links.weights[e]);
        among.endPoint();
    }
    return among;
}

/// For each cluster of `own`, among the points that are kept. NaN if it has none of them.
std::vector<double> bestJaccards(const Clusters& own, std::span<const Index> other, const std::vector<bool>& kept) {
    std::vector<double> ownSizes(own.count());
    std::vector<double> otherSizes(other.size());
    std::map<std::pair<Index, Index>, double> shared;
    for (std::size_t i = 0; i < other.size(); ++i) {
        if (kept[i]) {
            ++ownSizes[own.of[i]];
            ++otherSizes[other[i]];
            ++shared[{own.of[i], other[i]}];
        }
    }
    std::vector<double> best(ownSizes.size(), NAN);
    for (const auto& [pair, both] : shared)
        best[pair.first] = std::fmax(best[pair.first], both / (ownSizes[pair.first] + otherSizes[pair.second] - both));
    return best;
}

} // namespace

std::shared_ptr<const Graph> linksOf(const Stages& stages, const Progress& progress) {
    if (const std::optional<Graph>& network = stages.data()->graph)
        return {stages.data(), &*network};
    const NeighborLists& lists = stages.neighbors()->lists;
    if (tellsCopies(stages) && isCrowdedByCopies(*stages.neighbors())) {
        const std::size_t count = std::min(linksOfRow, (lists.size() - stages.neighbors()->duplicates) / 3);
        return std::make_shared<Graph>(nearestNeighborGraph(
            findDistinctNeighbors(*stages.space(), {count, tuning::quickExactWork}, progress.quiet())));
    }
    const std::size_t wanted = std::min(linksOfRow, lists.size() / 3);
    if (lists.k >= wanted || stages.data()->neighbors)
        return std::make_shared<Graph>(nearestNeighborGraph(lists));
    // A few neighbors for each row would break any data into shreds.
    return std::make_shared<Graph>(nearestNeighborGraph(
        findNeighbors(*stages.space(), {wanted, tuning::quickExactWork}, 0, progress.quiet()).lists));
}

bool isCopy(const Graph& links, std::size_t point) {
    return links.edgeCount(point) == 1 && links.weights[links.offsets[point]] == linkOfCopy &&
           links.targetsOf(point)[0] < point;
}

bool tellsCopies(const Stages& stages) {
    return stages.data()->kind() == DataKind::Table && !stages.space()->sparse() &&
           stages.space()->metric().ranking() == Ranking::Exact;
}

bool gatherLonePoints(const Graph& graph, std::vector<Index>& clusterOf) {
    std::vector<Index> numbers(graph.size() + 1); // at first, whether the cluster before is kept
    for (std::size_t i = 0; i < graph.size(); ++i)
        if (graph.edgeCount(i) > 0)
            numbers[clusterOf[i] + 1] = 1;
    std::partial_sum(numbers.begin(), numbers.end(), numbers.begin());
    for (std::size_t i = 0; i < graph.size(); ++i)
        clusterOf[i] = graph.edgeCount(i) > 0 ? numbers[clusterOf[i]] : numbers.back();
    return std::ranges::max(clusterOf) == numbers.back();
}

Clusters clustersOf(const Graph& links, double resolution, std::uint64_t seed, const Progress& progress) {
    Clusters clusters{leidenCommunities(links, resolution, seed, progress)};
    clusters.lastIsLone = gatherLonePoints(links, clusters.of);
    return clusters;
}

std::vector<double> stabilityOf(const Clusters& clusters, const Graph& links, double resolution, std::uint64_t seed,
                                const Progress& progress) {
    std::vector<std::vector<double>> found(
        links.size() <= tuning::largestOftenResampled ? tuning::resamples : tuning::resamplesOfLargeData);
    const auto resample = [&](std::size_t turn, std::size_t) {
        std::vector<bool> kept(links.size());
        for (const Index i : Random(seed, 100 + turn).sample(links.size(), divideUp(4 * links.size(), 5)))
            kept[i] = !isCopy(links, i);
        found[turn] = bestJaccards(
            clusters, leidenCommunities(linksAmong(links, kept), resolution, hashed(seed, turn), progress.quiet()),
            kept);
    };
    parallelFor(found.size(), 1, resample, progress);
    std::vector<double> means(clusters.count());
    for (std::size_t c = 0; c < means.size(); ++c) {
        double turns = 0;
        for (const std::vector<double>& jaccards : found)
            if (!std::isnan(jaccards[c]))
                means[c] += (jaccards[c] - means[c]) / ++turns;
    }
    return means;
}

} // namespace driftmap
