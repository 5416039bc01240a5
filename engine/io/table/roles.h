// Guesses what each column is for, from its name and a sample of its cells.
#pragma once

#include "engine/io/table/table.h"

namespace driftmap {

struct ColumnSample {
    std::vector<double> numbers;
    std::vector<std::size_t> rows; ///< of those numbers
    std::size_t words = 0;
    std::size_t dates = 0;
    std::string firstWord;
};

/// Such as "label", "cell_type" or "Species".
bool isLabelName(std::string_view name);
/// Such as "id", "sample_id" or "Unnamed: 0".
bool isIdName(std::string_view name);
bool isKnownName(std::string_view name);

/// Sets the roles that `options` leaves open, and notes each column of numbers that it keeps out of the distances.
void guessRoles(Table& table, std::span<const ColumnSample> samples, const ReadOptions& options);

} // namespace driftmap
