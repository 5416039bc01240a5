#include "driftmap/data.h"

#include "engine/core/limits.h"
#include "engine/core/text.h"
#include "engine/prepare/distances.h"
#include "engine/prepare/given_neighbors.h"
#include "engine/prepare/prepare.h"
#include "engine/prepare/undirected.h"

#include <fmt/format.h>

namespace driftmap {

namespace {

std::shared_ptr<const NumericData> prepared(NumericData data, const Preprocessing& preprocessing, Monitor* monitor) {
    prepare(data, preprocessing, {}, Progress(monitor).stage("Preparing"));
    return std::make_shared<NumericData>(std::move(data));
}

NumericData copyOfRows(std::span<const float> values, std::size_t columns) {
    if (columns == 0 || values.size() % columns != 0)
        throw InputError(fmt::format("{} do not fill rows of {}.", counted(values.size(), "value"), grouped(columns)));
    requireDense(values.size() / columns, columns, {});
    NumericData data;
    data.features = Matrix(values.size() / columns, columns);
    std::ranges::copy(values, data.features.values().begin());
    data.codings.resize(columns);
    return data;
}

} // namespace

Data Data::dense(std::span<const float> values, std::size_t columns, const Preprocessing& preprocessing,
                 Monitor* monitor) {
    return Data(prepared(copyOfRows(values, columns), preprocessing, monitor));
}

Data Data::sparse(std::span<const std::size_t> offsets, std::span<const std::uint32_t> indices,
                  std::span<const float> values, std::size_t columns, const Preprocessing& preprocessing,
                  Monitor* monitor) {
    NumericData data;
    data.sparse = {{offsets.begin(), offsets.end()}, {indices.begin(), indices.end()}, {values.begin(), values.end()}};
    if (!data.sparse->isWellFormed(columns))
        throw InputError("The sparse matrix's offsets and indices do not fit its values and its number of columns.");
    requireShape(data.sparse->size(), columns, {});
    data.features = Matrix(0, columns);
    data.codings.resize(columns);
    return Data(prepared(std::move(data), preprocessing, monitor));
}

Data Data::neighbors(std::span<const std::uint32_t> indices, std::span<const float> distances, std::size_t k,
                     Monitor* monitor) {
    NumericData data;
    data.neighbors = givenNeighbors(indices, distances, k);
    return Data(prepared(std::move(data), {}, monitor));
}

Data Data::distances(std::span<const float> values, std::size_t points) {
    NumericData data = copyOfRows(values, points);
    takeAsDistances(data, {});
    return Data(prepared(std::move(data), {}, nullptr));
}

Data Data::graph(std::size_t nodes, std::span<const Edge> edges, Monitor* monitor) {
    requireShape(nodes, 0, {});
    for (std::size_t e = 0; e < edges.size(); ++e) {
        if (const std::size_t node = std::max(edges[e].from, edges[e].to); node >= nodes)
            throw InputError({.row = e + 1}, fmt::format("there is no node {} among {}.", node, grouped(nodes)));
        if (!(edges[e].weight >= 0 && std::isfinite(edges[e].weight)))
            throw InputError({.row = e + 1}, fmt::format("a weight cannot be {}.", edges[e].weight));
    }
    NumericData data;
    data.graph = undirectedGraph(nodes, {edges.begin(), edges.end()}, true, data.notes);
    return Data(prepared(std::move(data), {}, monitor));
}

std::size_t Data::points() const {
    return data_->points();
}

} // namespace driftmap
