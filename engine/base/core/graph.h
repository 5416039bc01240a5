// Weighted lists of neighbors in compressed rows.
#pragma once

#include "engine/base/core/buffer.h"
#include "engine/base/core/parallel.h"
#include "engine/base/core/random.h"

#include <bit>
#include <span>
#include <utility>
#include <vector>

namespace driftmap {

/// Point i's edges are [offsets[i], offsets[i + 1]). An undirected edge is stored at both of its ends.
struct Graph {
    std::vector<std::size_t> offsets{0};
    Buffer<Index> targets;
    Buffer<float> weights;

    std::size_t size() const { return offsets.size() - 1; }
    std::size_t edgeCount(std::size_t i) const { return offsets[i + 1] - offsets[i]; }

    std::span<const Index> targetsOf(std::size_t i) const {
        return std::span(targets).subspan(offsets[i], edgeCount(i));
    }

    void add(Index target, float weight) {
        targets.push_back(target);
        weights.push_back(weight);
    }
    /// Ends the list of the point that is being added.
    void endPoint() { offsets.push_back(targets.size()); }

    /// Whether the arrays fit each other, and every target lies below `bound`. For lists that come from outside.
    bool isWellFormed(std::size_t bound) const;
    std::size_t bytes() const {
        return offsets.size() * sizeof(std::size_t) + targets.size() * sizeof(Index) + weights.size() * sizeof(float);
    }
    /// Each point's sum of weights.
    std::vector<float> degrees() const;
    double totalWeight() const;
    float heaviestWeight() const;
    /// For each point, the lowest one that edges of at least this weight join it to.
    std::vector<Index> roots(float leastWeight = 0) const;
    std::size_t componentCount() const;
    /// The connected components, largest first, each in breadth-first order.
    std::vector<std::vector<Index>> components(const Progress& progress = {}) const;

    /// The last step of collectListsFrom.
    void sortBlocksIntoLists(int blockBits, std::span<const std::size_t> starts,
                             std::span<const std::uint16_t> listInBlock, const Progress& progress);
};

/// Sorts entries into `size` lists, keeping their order. `forEach(add)` is called twice, and must call
/// `add(list, target, weight)` for each entry.
template <typename ForEach>
Graph collectLists(std::size_t size, const ForEach& forEach) {
    Graph graph;
    graph.offsets.assign(size + 1, 0);
    forEach([&](std::size_t list, std::size_t, float) { ++graph.offsets[list + 1]; });
    std::partial_sum(graph.offsets.begin(), graph.offsets.end(), graph.offsets.begin());
    graph.targets.resize(graph.offsets.back());
    graph.weights.resize(graph.offsets.back());
    std::vector<std::size_t> next = graph.offsets;
    forEach([&](std::size_t list, std::size_t target, float weight) {
        graph.targets[next[list]] = static_cast<Index>(target);
        graph.weights[next[list]++] = weight;
    });
    return graph;
}

/// The same lists, made on all threads, of entries that come from a number of `sources`. `forEachOf(source, add)` is
/// called twice for each.
template <typename ForEachOf>
Graph collectListsFrom(std::size_t sources, std::size_t size, const ForEachOf& forEachOf,
                       const Progress& progress = {}) {
    // The entries first go to blocks of consecutive lists, in which each chunk of the sources has its own stretch.
    const int blockBits = std::min(16, int(std::bit_width(size / 128)));
    const std::size_t blocks = (size >> blockBits) + 1;
    const std::size_t grain = std::max<std::size_t>(sources / 64, 256);
    std::vector<std::vector<std::size_t>> next(divideUp(sources, grain));
    const auto count = [&](std::size_t begin, std::size_t end) {
        std::vector<std::size_t>& own = next[begin / grain] = std::vector<std::size_t>(blocks);
        for (std::size_t source = begin; source < end; ++source)
            forEachOf(source, [&](std::size_t list, std::size_t, float) { ++own[list >> blockBits]; });
    };
    parallelFor(sources, grain, count, progress.quiet());
    std::vector<std::size_t> starts(blocks + 1);
    for (std::size_t block = 0, total = 0; block < blocks; starts[++block] = total)
        for (std::vector<std::size_t>& own : next)
            total += std::exchange(own[block], total);

    Graph graph{std::vector<std::size_t>(size + 1), Buffer<Index>(starts.back()), Buffer<float>(starts.back())};
    Buffer<std::uint16_t> listInBlock(starts.back());
    const auto spread = [&](std::size_t begin, std::size_t end) {
        std::size_t* const own = next[begin / grain].data();
        for (std::size_t source = begin; source < end; ++source)
            forEachOf(source, [&](std::size_t list, std::size_t target, float weight) {
                const std::size_t at = own[list >> blockBits]++;
                listInBlock[at] = std::uint16_t(list - (list >> blockBits << blockBits));
                graph.targets[at] = Index(target);
                graph.weights[at] = weight;
            });
    };
    parallelFor(sources, grain, spread, progress.quiet());
    graph.sortBlocksIntoLists(blockBits, starts, listInBlock, progress.quiet());
    return graph;
}

/// The far ends of a point's edges, with their weights, the heaviest first.
std::vector<std::pair<Index, float>> heaviestEdges(const Graph& graph, Index point);

/// The parts' lists, one after another.
Graph concatenated(const std::vector<Graph>& parts, const Progress& progress = {});

} // namespace driftmap
