// Square matrices that are a graph's adjacency or the distances between rows.
#pragma once

#include "engine/io/matrix_market.h"

namespace driftmap {

Table graphOfMatrix(const MatrixMarket& matrix, const std::string& path);
Table graphOfTable(const Table& table, const std::string& path);

/// Symmetric, with zeros on the diagonal and next to none elsewhere.
bool looksLikeDistances(const Table& table);
/// Marks the table as distances. Throws InputError, with the place, if it cannot be.
void takeAsDistances(Table& table, const std::string& path);

} // namespace driftmap
