// Makes a long table wide: a row for each point, and a column for each feature.
#pragma once

#include "engine/map/interpret/read_options.h"

namespace driftmap {

/// Pivots the table if the options say so, or if the evidence is strong, and returns whether it did.
/// Throws UsageError for a malformed choice, and InputError if the table does not suit it.
bool pivotIfLong(Table& table, const ReadOptions& options, const Progress& progress);

} // namespace driftmap
