// Rows rounded to bytes, which multiply several times as fast as floats and take a quarter of the memory.
//
// A row x becomes s q, where q has whole entries from −63 to 63 and a length of at most 181. By Cauchy–Schwarz the
// product of two such rows fits 16 bits, whatever the number of columns. So the sums may wrap around, and never need to
// be widened. Entries are stored as q + 64, which any instruction may take as signed or as unsigned.
//
// A rounded row is a record of 32-bit words: a header, then its bytes, then zeros. It is kept as a row of a Matrix, so
// that it is selected and packed into panels like a row of floats.
#pragma once

#include "engine/base/core/matrix.h"

#include <span>

namespace driftmap {

/// The words of the record for a row of so many columns.
std::size_t roundedWidth(std::size_t columns);

/// Writes the record of `row` − `center` over zeros, and returns the squared length of what rounding has changed.
float roundRow(std::span<const float> row, const float* center, float* record);

/// Of the row that a record stands for.
std::size_t roundedColumns(const float* record);

/// Adds that row.
void addRoundedRow(const float* record, float* sum);

/// As sumAgainstPanel and sumAgainstRows: the squared distances between rounded rows, less their rounding errors. That
/// estimates the true ones without bias, and may fall below 0.
void roundedAgainstPanel(const Matrix& records, std::span<const Index> listed, const float* panel, float* out);
void roundedAgainstRows(const float* record, const Matrix& records, std::span<const Index> listed, float* out);

} // namespace driftmap
