// Spreads a column of vectors out into features.
#pragma once

#include "engine/map/interpret/read_options.h"

namespace driftmap {

/// Appends the features of `numbers`, named after the column, which is then taken out.
void replaceByFeatures(Table& table, const std::string& column, Table numbers);

/// The same from the column's own text. Throws InputError, with the row, for a cell that is no vector or another
/// length.
void expandVectorCells(Table& table, const std::string& column, const Progress& progress);

} // namespace driftmap
