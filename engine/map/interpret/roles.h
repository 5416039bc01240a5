// Guesses what each column is for, from its name, what the file declares, and a sample of its cells.
#pragma once

#include "engine/map/interpret/column_sample.h"

namespace driftmap {

/// Settles the samples. Sets the roles that `options` leaves open, and notes each column of numbers that it keeps out
/// of the distances. A column of vectors that is to give features keeps the role of a label for now, and is among those
/// returned.
std::vector<std::size_t> guessRoles(Table& table, std::span<ColumnSample> samples, const ReadOptions& options,
                                    bool named);

} // namespace driftmap
