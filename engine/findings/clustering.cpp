#include "engine/findings/clustering.h"

#include "engine/findings/cluster_names.h"
#include "engine/groups/leiden.h"

#include <algorithm>
#include <numeric>

namespace driftmap {
namespace {

/// Links each point to its 14 nearest, whatever the map uses. A pair that is mutual weighs twice as much.
Graph nearestNeighborGraph(const NeighborLists& lists) {
    const auto nearest = [&lists](std::size_t i) { return lists.related(i, 14); };
    return collectLists(lists.size(), [&](const auto& add) {
        for (Index i = 0; i < lists.size(); ++i) {
            for (const Index j : nearest(i)) {
                const bool mutual = std::ranges::count(nearest(j), i) > 0;
                add(i, j, mutual ? 2 : 1);
                if (!mutual)
                    add(j, i, 1);
            }
        }
    });
}

/// Puts the points without a neighbor, each of which is a community, into one last cluster. Returns whether there are
/// any.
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

} // namespace

std::shared_ptr<const Labeling> findClusters(const Dataset& data, const Stages& stages, double resolution,
                                             std::uint64_t seed, const Progress& progress) {
    progress.stage("Clustering");
    const Graph near = data.table->graph ? Graph() : nearestNeighborGraph(stages.neighbors()->lists);
    const Graph& graph = data.graph() ? *data.graph() : near;
    std::vector<Index> of = leidenCommunities(graph, resolution, seed, progress);
    const bool anyAlone = !data.graph() && gatherLonePoints(graph, of);
    auto clusters = std::make_shared<Labeling>(data.table->rows);
    for (std::string& name : nameClusters(data, graph, of, progress))
        clusters->classes.push_back({std::move(name)});
    if (anyAlone)
        clusters->classes.back() = {"No neighbors"};
    for (std::size_t i = 0; i < of.size(); ++i)
        clusters->of[data.rows[i]] = of[i];
    return clusters;
}

} // namespace driftmap
