#include "engine/forces/local_edges.h"

#include "engine/core/parallel.h"
#include "engine/forces/tree.h"

namespace driftmap {

LocalEdges::LocalEdges(const Graph& graph, const Layout& guide, const Progress& progress)
    : order(Tree(guide, {}, progress).order), places(placesIn(order)) {
    for (const Index i : order)
        edges.offsets.push_back(edges.offsets.back() + graph.edgeCount(i));
    edges.targets.resize(graph.targets.size());
    edges.weights.resize(graph.weights.size());
    const auto renumber = [&](std::size_t begin, std::size_t end) {
        for (std::size_t place = begin; place < end; ++place) {
            std::size_t from = graph.offsets[order[place]];
            for (std::size_t e = edges.offsets[place]; e < edges.offsets[place + 1]; ++e, ++from) {
                edges.targets[e] = places[graph.targets[from]];
                edges.weights[e] = graph.weights[from];
            }
        }
    };
    parallelFor(order.size(), 4096, renumber, progress);
}

} // namespace driftmap
