// The cells of a sheet that hold something, packed to about the size of their text.
#pragma once

#include <cstddef>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace driftmap {

constexpr std::size_t sheetRows = 1 << 20;
constexpr std::size_t sheetColumns = 1 << 14;

/// Rows and columns count from 1, as in the sheet.
struct SheetCell {
    enum class Kind : char {
        Text,
        Number,
        ZeroResult ///< of a formula, in a workbook whose writer may not have computed any
    };
    std::size_t column = 0;
    std::string text{};
    Kind kind = Kind::Text;
};

class SheetRow {
public:
    /// The cells are in the order of their columns, and have no zero byte.
    SheetRow(std::size_t number, std::span<const SheetCell> cells) : number_(number) { assign(cells); }

    void assign(std::span<const SheetCell> cells);
    std::size_t number() const { return number_; }
    std::size_t size() const { return size_; }
    std::vector<SheetCell> cells() const;
    bool hasCellsOf(const SheetRow& other) const { return packed_ == other.packed_; }

    /// Calls `take(column, text, kind)`, with a text that lives as long as the row.
    template <typename Take>
    void forEachCell(const Take& take) const {
        const auto byte = [this](std::size_t at) { return std::size_t{static_cast<unsigned char>(packed_[at])}; };
        for (std::size_t at = 0; at < packed_.size();) {
            const std::string_view text = &packed_[at + 3];
            take(byte(at) << 8 | byte(at + 1), text, SheetCell::Kind(packed_[at + 2]));
            at += text.size() + 4;
        }
    }

private:
    std::size_t number_;
    std::size_t size_ = 0;
    std::string packed_; // for each cell: two bytes of its column, its kind, its text, and a zero byte
};

/// With both of its ends.
struct CellRange {
    std::size_t top = 0;
    std::size_t left = 0;
    std::size_t bottom = 0;
    std::size_t right = 0;
};

struct SheetGrid {
    std::vector<SheetRow> rows; ///< none is empty
    std::vector<CellRange> merges;
    std::vector<bool> usedColumns = std::vector<bool>(sheetColumns + 1);
    std::size_t numbers = 0;
    std::size_t numbersAsText = 0;
    std::size_t uncomputed = 0; ///< formulas that were saved without their results
    std::string firstUncomputed;
    std::size_t hiddenRows = 0; ///< that hold something, and were left out
    std::set<std::size_t> hiddenColumns;
};

/// "AB" for 28.
std::string columnLetters(std::size_t column);

} // namespace driftmap
