// Checks a caller's arrays, and makes the engine's values of them.
#pragma once

#include "engine/base/core/layout.h"
#include "engine/embedding/neighbors/lists.h"
#include "engine/embedding/table/numeric_data.h"

#include <span>

namespace driftmap {

/// Over the caller's values, unless they are to be `copied`.
NumericData denseRows(std::span<const float> values, std::size_t columns, bool copied);
NumericData sparseRows(std::span<const std::size_t> offsets, std::span<const std::uint32_t> indices,
                       std::span<const float> values, std::size_t columns);
Layout checkedLayout(std::span<const float> coordinates, std::size_t points, int dimensions);

/// Of new rows, among the `points` of a map.
NeighborLists checkedLists(std::span<const std::uint32_t> indices, std::span<const float> distances, std::size_t k,
                           std::size_t points);

} // namespace driftmap
