#include "engine/io/workbook/grid.h"

#include "engine/core/error.h"
#include "engine/core/limits.h"

#include <algorithm>
#include <utility>

namespace driftmap {

namespace {

void appendSheetCell(std::string& line, std::string_view cell) {
    const auto needsQuotes = [](char c) {
        return c == ',' || c == '"' || c == '\r' || c == '\n' || c == '#' || c == '%';
    };
    if (std::ranges::none_of(cell, needsQuotes)) {
        line += cell;
        return;
    }
    line += '"';
    for (const char c : cell)
        line.append(c == '"' ? 2 : 1, c == '\n' || c == '\r' ? ' ' : c);
    line += '"';
}

} // namespace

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
    const auto byte = [this](std::size_t at) { return std::size_t{static_cast<unsigned char>(packed_[at])}; };
    for (std::size_t at = 0; at < packed_.size(); at += all.back().text.size() + 4)
        all.push_back({byte(at) << 8 | byte(at + 1), &packed_[at + 3], SheetCell::Kind(packed_[at + 2])});
    return all;
}

std::string columnLetters(std::size_t column) {
    std::string letters;
    for (; column > 0; column = (column - 1) / 26)
        letters.insert(letters.begin(), char('A' + (column - 1) % 26));
    return letters;
}

std::string commaSeparated(std::span<const SheetRow> rows) {
    std::vector<std::size_t> slots(sheetColumns + 1);
    std::size_t cells = 0;
    std::size_t bytes = 0;
    for (const SheetRow& row : rows) {
        cells += row.size();
        for (const SheetCell& cell : row.cells()) {
            slots[cell.column] = 1;
            bytes += cell.text.size() + (cell.kind == SheetCell::Kind::Text ? 2 : 0);
        }
    }
    std::size_t width = 0;
    for (std::size_t& slot : slots)
        width += std::exchange(slot, width);
    if (rows.size() * width > 1'000'000 + 1000 * cells)
        throw InputError("the sheet's cells are scattered, and form no table.");
    bytes += rows.size() * width + (rows.empty() ? 0 : rows.back().number()) + 2;
    requireMemory(2 * double(bytes), "the sheet");
    std::string text;
    text.reserve(bytes);
    std::size_t line = 1;
    for (const SheetRow& row : rows) {
        text.append(row.number() - std::exchange(line, row.number()), '\n');
        std::size_t slot = 0;
        for (const SheetCell& cell : row.cells()) {
            text.append(slots[cell.column] - std::exchange(slot, slots[cell.column]), ',');
            appendSheetCell(text, cell.text);
        }
        text.append(width - 1 - slot, ',');
    }
    text += '\n';
    return text;
}

} // namespace driftmap
