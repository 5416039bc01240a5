// Makes features of a column of sparse vectors.
#pragma once

#include "engine/map/interpret/typed_column.h"

namespace driftmap {

/// The features are called `prefix` and their position, counted from `firstNumber`. They stay sparse unless they are
/// few or mostly filled. Of more positions than a table can have columns, only those that occur are kept.
Table tableOfSparseLists(const TypedColumn& column, const std::string& prefix, std::size_t firstNumber,
                         const Progress& progress);

/// Appends the column's features to the table's, and takes the column out.
void expandSparseLists(Table& table, const TypedColumn& column, const Progress& progress);

} // namespace driftmap
