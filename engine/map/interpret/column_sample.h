// What some cells of a column hold.
#pragma once

#include "engine/map/cells/numbers.h"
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
    bool categorical = false;          ///< by declaration, even if the categories are numbers
    std::vector<std::size_t> trueRows; ///< that spell "true"
    std::size_t truthValues = 0;       ///< how many of the words are true or false
    std::vector<std::string> gapSigns; ///< that the user has named
    std::optional<std::string> unit;   ///< as an earlier reading has decided, or once quantities count as numbers

    void add(std::size_t row, std::string_view cell, char decimal);
    /// After the last cell. Numbers with one unit then count as numbers, and one sign amid numbers as a gap. Unless the
    /// column `mustBeNumbers`, that takes more different values than a few categories have.
    void settle(bool mustBeNumbers);
    /// A cell's value, if it is a number as this column spells them.
    std::optional<double> numberIn(std::string_view cell, char decimal) const;
    bool isGap(std::string_view cell) const;

    bool holdsVectors() const { return vectors > 0 && 10 * vectors >= 9 * (words + numbers.size()); }
    bool holdsNumbers() const { return !numbers.empty() && words <= std::max<std::size_t>(1, numbers.size() / 10); }

private:
    std::optional<double> valueOf(const Quantity& quantity) const;

    std::vector<std::pair<std::size_t, Quantity>> quantities_; // with their rows
    std::map<std::string, std::size_t, std::less<>> signs_;    // the first few words without a digit, and their counts
};

} // namespace driftmap
