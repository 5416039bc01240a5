// Guesses what each column is for, from its name, what the file declares, and a sample of its cells.
#pragma once

#include "engine/map/interpret/read_options.h"

namespace driftmap {

struct ColumnSample {
    std::vector<double> numbers;
    std::vector<std::size_t> rows; ///< of those numbers
    std::size_t words = 0;
    std::size_t dates = 0;
    std::string firstWord;
    std::size_t vectors = 0; ///< how many of the words are whole vectors
    std::size_t vectorLength = 0;
    std::optional<Role> declared;
    bool categorical = false; ///< by declaration, even if the categories are numbers

    void add(std::size_t row, std::string_view cell, char decimal);
    bool holdsVectors() const { return vectors > 0 && 10 * vectors >= 9 * (words + numbers.size()); }
    bool holdsNumbers() const { return !numbers.empty() && words <= std::max<std::size_t>(1, numbers.size() / 10); }
};

/// Sets the roles that `options` leaves open, and notes each column of numbers that it keeps out of the distances.
/// A column of vectors that is to give features keeps the role of a label for now, and is among those returned.
std::vector<std::size_t> guessRoles(Table& table, std::span<const ColumnSample> samples, const ReadOptions& options,
                                    bool named);

} // namespace driftmap
