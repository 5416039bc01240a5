#include "engine/map/interpret/adjacency.h"

#include "engine/base/core/error.h"
#include "engine/base/core/limits.h"
#include "engine/embedding/prepare/distances.h"
#include "engine/map/interpret/graph_builder.h"

#include <fmt/format.h>

namespace driftmap {

void requireSquare(std::size_t rows, std::size_t columns, const std::string& path) {
    if (rows != columns)
        throw InputError(fmt::format("{} has {} and {} of numbers, but a graph's matrix must be square.", path,
                                     counted(rows, "row"), counted(columns, "column")));
}

Table graphOfTable(const Table& table, const std::string& path) {
    requireSquare(table.rows, table.codings.size(), path);
    GraphBuilder graph(path);
    graph.numberNodes(table.rows);
    const Naming naming{table.featureNames()};
    const auto names =
        std::ranges::find_if(table.columns, [](const Column& column) { return column.role != Role::Feature; });
    for (Index i = 0; i < table.rows; ++i) {
        if (names != table.columns.end())
            graph.rename(i, names->cells[i]);
        else if (table.detectedAs("header") == "yes")
            graph.rename(i, naming.columns[i]);
        const auto add = [&](Index j) {
            if (requireSize(table, i, j, naming, "weight") > 0)
                graph.addEdge(i, j, table.value(i, j));
        };
        if (table.sparse)
            std::ranges::for_each(
                std::span(table.sparse->targets).subspan(table.sparse->offsets[i], table.sparse->edgeCount(i)), add);
        else
            std::ranges::for_each(allIndices(table.rows), add);
    }
    graph.dropMirroredEdges();
    Table result = graph.finish(table.detected.front().second);
    for (const auto& [name, role] : table.fileRoles)
        result.replaced.insert(name);
    result.fileRoles = table.fileRoles;
    return result;
}

} // namespace driftmap
