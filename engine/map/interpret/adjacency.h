// Square matrices that are a graph's adjacency.
#pragma once

#include "engine/embedding/table/table.h"

namespace driftmap {

/// Throws InputError unless a matrix has as many rows as columns.
void requireSquare(std::size_t rows, std::size_t columns, const std::string& path);

Table graphOfTable(const Table& table, const std::string& path);

} // namespace driftmap
