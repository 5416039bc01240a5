// Lists of neighbors that were found elsewhere.
#pragma once

#include "engine/base/core/graph.h"

#include <span>

namespace driftmap {

/// Equally long lists, nearest first and without their own points. Throws InputError, with the row, for an index or a
/// distance that cannot be.
Graph givenNeighbors(std::span<const Index> indices, std::span<const float> distances, std::size_t k);

} // namespace driftmap
