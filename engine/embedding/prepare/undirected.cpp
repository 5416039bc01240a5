#include "engine/embedding/prepare/undirected.h"

#include "engine/base/core/text.h"

#include <fmt/format.h>

namespace driftmap {

namespace {

std::vector<Edge> mergeRepeats(std::vector<Edge> edges, bool weighted, double unit, std::vector<double>* ownWeights) {
    for (Edge& edge : edges)
        if (edge.from > edge.to)
            std::swap(edge.from, edge.to);
    std::ranges::stable_sort(edges, {}, [](const Edge& edge) { return std::pair(edge.from, edge.to); });

    std::vector<Edge> merged;
    for (const Edge& edge : edges) {
        if (merged.empty() || merged.back().from != edge.from || merged.back().to != edge.to)
            merged.push_back({edge.from, edge.to, 0});
        if (weighted && ownWeights) {
            ownWeights->resize(merged.size());
            ownWeights->back() += edge.weight;
        }
        merged.back().weight = weighted ? merged.back().weight + edge.weight / unit : 1;
    }
    return merged;
}

} // namespace

Graph undirectedGraph(std::size_t nodes, std::vector<Edge> edges, bool weighted, Notes& notes,
                      std::vector<double>* ownWeights) {
    const std::size_t loops = std::erase_if(edges, [](const Edge& edge) { return edge.from == edge.to; });
    std::erase_if(edges, [](const Edge& edge) { return edge.weight == 0; });
    if (edges.empty())
        throw InputError(fmt::format("The graph has {} but no edge between two of them.", counted(nodes, "node")));
    const std::size_t given = edges.size();
    const double unit = weighted ? std::ranges::max(edges, {}, &Edge::weight).weight : 1; // so that no sum overflows
    edges = mergeRepeats(std::move(edges), weighted, unit, ownWeights);
    const double heaviest = std::ranges::max(edges, {}, &Edge::weight).weight;
    Graph graph = collectLists(nodes, [&](const auto& add) {
        for (const Edge& edge : edges) {
            const auto weight = static_cast<float>(std::max(edge.weight / heaviest, 1e-12));
            add(edge.from, edge.to, weight);
            add(edge.to, edge.from, weight);
        }
    });

    if (edges.size() < given)
        notes.emplace_back(fmt::format("Merged {} that repeat or reverse another{}.",
                                       counted(given - edges.size(), "edge"),
                                       weighted ? ", adding up their weights" : ""));
    if (loops > 0)
        notes.emplace_back(fmt::format("Dropped {}.", counted(loops, "self-loop")));
    if (const auto parts = graph.components(); parts.size() > 1)
        notes.emplace_back(
            fmt::format("The graph falls into {}. The largest has {}, and the others are placed under it.",
                        counted(parts.size(), "component"), counted(parts[0].size(), "node")));
    return graph;
}

} // namespace driftmap
