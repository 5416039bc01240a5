#include "engine/formats/workbook/grid.h"

#include "engine/base/core/error.h"
#include "engine/base/core/limits.h"

#include <algorithm>
#include <utility>

namespace driftmap {

void SheetRow::assign(std::span<const SheetCell> cells) {
    std::size_t bytes = 0;
    for (const SheetCell& cell : cells)
        bytes += cell.text.size() + 4;
    std::string packed;
    packed.reserve(bytes);
    for (const SheetCell& cell : cells) {
        packed += {char(cell.column >> 8), char(cell.column & 0xFF), char(cell.kind)};
        packed.append(cell.text.c_str(), cell.text.size() + 1);
    }
    packed_ = std::move(packed);
    size_ = cells.size();
}

std::vector<SheetCell> SheetRow::cells() const {
    std::vector<SheetCell> all;
    all.reserve(size_);
    forEachCell([&all](std::size_t column, std::string_view text, SheetCell::Kind kind) {
        all.push_back({column, std::string(text), kind});
    });
    return all;
}

std::string columnLetters(std::size_t column) {
    std::string letters;
    for (; column > 0; column = (column - 1) / 26)
        letters.insert(letters.begin(), char('A' + (column - 1) % 26));
    return letters;
}

} // namespace driftmap
