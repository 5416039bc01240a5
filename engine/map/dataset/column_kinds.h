// Tells what the columns that are not in the matrix hold, and which of them become features.
#pragma once

#include "engine/map/interpret/read_options.h"

namespace driftmap {

/// Tells the kind of each column that holds its own cells, with its numbers or the order of its categories.
void classifyColumns(Table& table);
void classifyColumn(const Table& table, Column& column);
/// Is part of that, for a column of categories.
void findPlainForms(Column& column);

/// Categories become features when they outnumber the numbers, and texts when there is next to nothing else. A column
/// that has been given a role keeps it. Notes what it did, or what it could have done.
void chooseEncodedFeatures(Table& table, const ReadOptions& options);

} // namespace driftmap
