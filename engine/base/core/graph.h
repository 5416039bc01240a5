// Weighted lists of neighbors in compressed rows.
#pragma once

#include "engine/base/core/progress.h"
#include "engine/base/core/random.h"

#include <span>
#include <vector>

namespace driftmap {

/// Point i's edges are [offsets[i], offsets[i + 1]). An undirected edge is stored at both of its ends.
struct Graph {
    std::vector<std::size_t> offsets{0};
    std::vector<Index> targets;
    std::vector<float> weights;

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
    /// For each point, the lowest one that edges of at least this weight join it to.
    std::vector<Index> roots(float leastWeight = 0) const;
    std::size_t componentCount() const;
    /// The connected components, largest first, each in breadth-first order.
    std::vector<std::vector<Index>> components(const Progress& progress = {}) const;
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

/// The far ends of a point's edges, with their weights, the heaviest first.
std::vector<std::pair<Index, float>> heaviestEdges(const Graph& graph, Index point);

/// The parts' lists, one after another.
Graph concatenated(const std::vector<Graph>& parts, const Progress& progress = {});

} // namespace driftmap
