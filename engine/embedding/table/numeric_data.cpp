#include "engine/embedding/table/numeric_data.h"

#include <algorithm>
#include <functional>

namespace driftmap {

namespace {

/// The lists of `rows`, with each target renumbered, or dropped where `renumbered` gives none.
Graph listsOf(const Graph& all, std::span<const Index> rows,
              const std::function<std::optional<Index>(Index)>& renumbered) {
    Graph kept;
    for (const Index i : rows) {
        for (std::size_t e = all.offsets[i]; e < all.offsets[i + 1]; ++e)
            if (const std::optional<Index> target = renumbered(all.targets[e]))
                kept.add(*target, all.weights[e]);
        kept.endPoint();
    }
    return kept;
}

Graph inducedSubgraph(const Graph& graph, std::span<const Index> nodes) {
    Graph subgraph = listsOf(graph, nodes, [&](Index target) {
        const auto found = std::ranges::lower_bound(nodes, target);
        return found != nodes.end() && *found == target ? std::optional(Index(found - nodes.begin())) : std::nullopt;
    });
    if (subgraph.targets.empty())
        throw InputError("there is no edge among the chosen nodes.");
    return subgraph;
}

} // namespace

NumericData NumericData::selectRows(std::span<const Index> rows) const {
    NumericData chosen{.distances = distances, .codings = codings, .oneUnit = oneUnit, .genes = genes};
    if (rows.size() == points()) {
        chosen.features = features.view();
        chosen.sparse = sparse;
        chosen.graph = graph;
        chosen.neighbors = neighbors;
    } else if (graph) {
        chosen.graph = inducedSubgraph(*graph, rows);
    } else if (sparse) {
        chosen.features = features.view();
        chosen.sparse = listsOf(*sparse, rows, [](Index column) { return column; });
    } else if (distances) {
        chosen.features = features.selectRows(rows).transposed().selectRows(rows);
        chosen.codings.resize(rows.size());
    } else {
        chosen.features = features.selectRows(rows);
    }
    return chosen;
}

DataKind NumericData::kind() const {
    if (graph)
        return DataKind::Graph;
    if (neighbors)
        return DataKind::Neighbors;
    return distances ? DataKind::Distances : DataKind::Table;
}

std::size_t NumericData::points() const {
    for (const std::optional<Graph>* lists : {&graph, &neighbors, &sparse})
        if (lists->has_value())
            return (*lists)->size();
    return features.rows();
}

double NumericData::feature(std::size_t row, std::size_t number) const {
    if (!sparse)
        return codings[number].decode(features(row, number));
    double value = 0;
    for (std::size_t e = sparse->offsets[row]; e < sparse->offsets[row + 1]; ++e)
        value += sparse->targets[e] == number ? sparse->weights[e] : 0;
    return value;
}

} // namespace driftmap
