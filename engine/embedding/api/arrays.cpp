#include "engine/embedding/api/arrays.h"

#include "engine/base/core/error.h"
#include "engine/base/core/limits.h"
#include "engine/base/core/text.h"

#include <algorithm>
#include <cmath>
#include <fmt/format.h>

namespace driftmap {

NumericData denseRows(std::span<const float> values, std::size_t columns, bool copied) {
    if (columns == 0 || values.size() % columns != 0)
        throw InputError(fmt::format("{} do not fill rows of {}.", counted(values.size(), "value"), grouped(columns)));
    requireDense(values.size() / columns, columns, {});
    NumericData data;
    data.features = copied ? Matrix(values.size() / columns, columns) : Matrix::borrowing(values, columns);
    if (copied)
        std::ranges::copy(values, data.features.values().begin());
    data.codings.resize(columns);
    return data;
}

NumericData sparseRows(std::span<const std::size_t> offsets, std::span<const std::uint32_t> indices,
                       std::span<const float> values, std::size_t columns) {
    NumericData data;
    data.sparse = {{offsets.begin(), offsets.end()}, {indices.begin(), indices.end()}, {values.begin(), values.end()}};
    if (!data.sparse->isWellFormed(columns))
        throw InputError("The sparse matrix's offsets and indices do not fit its values and its number of columns.");
    requireShape(data.sparse->size(), columns, {});
    data.features = Matrix(0, columns);
    data.codings.resize(columns);
    return data;
}

Layout checkedLayout(std::span<const float> coordinates, std::size_t points, int dimensions) {
    if (dimensions < 1 || dimensions > mostDimensions || coordinates.size() != points * std::size_t(dimensions))
        throw InputError(fmt::format("{} do not place {} in {} dimensions.", counted(coordinates.size(), "coordinate"),
                                     counted(points, "point"), dimensions));
    for (std::size_t v = 0; v < coordinates.size(); ++v)
        if (!(std::abs(coordinates[v]) < 1e15F))
            throw InputError({.row = v / std::size_t(dimensions) + 1},
                             fmt::format("a coordinate cannot be {}.", coordinates[v]));
    return Layout::ofRows(coordinates, dimensions);
}

NeighborLists checkedLists(std::span<const std::uint32_t> indices, std::span<const float> distances, std::size_t k,
                           std::size_t points) {
    if (k == 0 || indices.size() % k != 0 || indices.size() != distances.size())
        throw InputError(fmt::format("The indices and the distances do not fill lists of {}.", k));
    for (std::size_t e = 0; e < indices.size(); ++e)
        if (indices[e] >= points ||
            !(distances[e] >= (e % k > 0 ? distances[e - 1] : 0) && (distances[e] < 1e15F || distances[e] == INFINITY)))
            throw InputError({.row = e / k + 1}, "neighbors must be points of the map, at distances that rise from 0.");
    NeighborLists lists(indices.size() / k, k);
    std::ranges::copy(indices, lists.indices.begin());
    std::ranges::transform(distances, lists.distances.begin(),
                           [](float distance) { return std::min(distance, NeighborLists::unrelated); });
    return lists;
}

} // namespace driftmap
