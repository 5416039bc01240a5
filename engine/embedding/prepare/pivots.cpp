#include "engine/embedding/prepare/pivots.h"

namespace driftmap {

namespace {

constexpr Index unreached = std::numeric_limits<Index>::max();

/// Sets `hops` within the pivot's component, where it must be `unreached`.
void countHops(const Graph& graph, Index pivot, std::vector<Index>& hops) {
    std::vector<Index> queue{pivot};
    hops[pivot] = 0;
    for (std::size_t next = 0; next < queue.size(); ++next) {
        for (std::size_t e = graph.offsets[queue[next]]; e < graph.offsets[queue[next] + 1]; ++e) {
            if (hops[graph.targets[e]] == unreached) {
                hops[graph.targets[e]] = hops[queue[next]] + 1;
                queue.push_back(graph.targets[e]);
            }
        }
    }
}

} // namespace

Matrix pivotDistances(const Graph& graph, const Progress& progress) {
    constexpr std::size_t pivots = 48;
    const std::vector<std::vector<Index>> components = graph.components();
    Matrix result(graph.size(), pivots);
    std::vector<Index> nearest(graph.size(), unreached);
    Random random(0);
    for (std::size_t p = 0; p < pivots; ++p) {
        progress.report(double(p) / pivots);
        std::vector<Index> hops(graph.size(), unreached);
        for (const std::vector<Index>& members : components) {
            // The farthest nodes span a road map, but in a small world they are all twigs, so half are drawn at random.
            countHops(graph,
                      p % 2 == 0 ? members[random.below(members.size())]
                                 : std::ranges::max(members, {}, [&](Index i) { return nearest[i]; }),
                      hops);
            double mean = 0;
            for (const Index i : members)
                mean += std::pow(hops[i], 2) / double(members.size());
            for (const Index i : members) {
                result(i, p) = static_cast<float>(std::pow(hops[i], 2) - mean);
                nearest[i] = std::min(nearest[i], hops[i]);
            }
        }
    }
    for (std::size_t i = 0; i < graph.size(); ++i) {
        const float mean = std::accumulate(result.row(i), result.row(i + 1), 0.0F) / pivots;
        std::transform(result.row(i), result.row(i + 1), result.row(i), [mean](float value) { return value - mean; });
    }
    return result;
}

} // namespace driftmap
