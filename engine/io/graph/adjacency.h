// Square matrices that are a graph's adjacency.
#pragma once

#include "engine/io/array/matrix_market.h"

namespace driftmap {

Table graphOfMatrix(const MatrixMarket& matrix, const std::string& path);
Table graphOfTable(const Table& table, const std::string& path);

} // namespace driftmap
