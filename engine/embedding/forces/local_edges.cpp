#include "engine/embedding/forces/local_edges.h"

#include "engine/base/core/parallel.h"

namespace driftmap {

LocalEdges::LocalEdges(const Graph& graph, std::vector<Index> near, const Progress& progress) : order(std::move(near)) {
    // A slice takes as many steps as its point with the most edges, so those with about as many go together.
    constexpr std::size_t window = 1024;
    const auto edgeCount = [&graph](Index i) { return graph.edgeCount(i); };
    const std::size_t hubEdges = 4 * graph.targets.size() / graph.size();
    const std::span hubs(
        std::stable_partition(order.begin(), order.end(), [&](Index i) { return edgeCount(i) <= hubEdges; }),
        order.end());
    std::ranges::stable_sort(hubs, {}, edgeCount);
    parallelFor(order.size() - hubs.size(), window, [&](std::size_t begin, std::size_t end) {
        std::ranges::stable_sort(std::span(order).subspan(begin, end - begin), {}, edgeCount);
    });
    slotOf = inversePermutation(order);

    const auto pointsOf = [this](std::size_t slice) {
        return std::span(order).subspan(slice * sliceWidth, std::min(sliceWidth, order.size() - slice * sliceWidth));
    };
    const std::size_t slices = divideUp(order.size(), sliceWidth);
    for (std::size_t slice = 0; slice < slices; ++slice)
        edges.offsets.push_back(edges.offsets.back() +
                                sliceWidth * edgeCount(std::ranges::max(pointsOf(slice), {}, edgeCount)));
    edges.targets.resize(edges.offsets.back());
    edges.weights.resize(edges.offsets.back());
    const auto fill = [&](std::size_t begin, std::size_t end) {
        for (std::size_t slice = begin; slice < end; ++slice) {
            const std::size_t first = edges.offsets[slice];
            std::fill_n(edges.targets.data() + first, edges.offsets[slice + 1] - first, Index(slice * sliceWidth));
            std::fill_n(edges.weights.data() + first, edges.offsets[slice + 1] - first, 0.0F);
            for (std::size_t lane = 0; const Index i : pointsOf(slice)) {
                for (std::size_t from = graph.offsets[i], e = first + lane++; from < graph.offsets[i + 1];
                     ++from, e += sliceWidth) {
                    edges.targets[e] = slotOf[graph.targets[from]];
                    edges.weights[e] = graph.weights[from];
                }
            }
        }
    };
    parallelFor(slices, grainFor(slices, 128), fill, progress);
}

PairSums LocalEdges::sum(const PairLaw& law, const PackedPoints& points, const Progress& progress) const {
    PairSums sums(order.size(), points.dimensions);
    parallelFor(
        edges.offsets.size() - 1, std::clamp<std::size_t>(edges.offsets.size() / 128, 16, 128),
        [&](std::size_t begin, std::size_t end) { sumSlices(law, points, edges, begin, end, sums); }, progress);
    return sums;
}

} // namespace driftmap
