#include "engine/formats/workbook/merges.h"

#include "engine/base/core/limits.h"
#include "engine/base/core/text.h"
#include "engine/map/cells/numbers.h"

#include <algorithm>
#include <fmt/format.h>
#include <map>
#include <set>

namespace driftmap {

namespace {

using CellsByColumn = std::map<std::size_t, SheetCell>;

CellsByColumn cellsByColumn(const SheetRow& row) {
    CellsByColumn cells;
    for (const SheetCell& cell : row.cells())
        cells.emplace_hint(cells.end(), cell.column, cell);
    return cells;
}

void assignByColumn(SheetRow& row, const CellsByColumn& cells) {
    std::vector<SheetCell> ordered;
    for (const auto& [column, cell] : cells)
        ordered.push_back({column, cell.text, cell.kind});
    row.assign(ordered);
}

bool readsAsNumber(const SheetCell& cell) {
    return cell.kind != SheetCell::Kind::Text || parseSpelledNumber(cell.text, '.') ||
           parseSpelledNumber(cell.text, ',');
}

/// Whether `upper` has headings over several columns, and `lower` goes on with the header and is not yet data.
bool continuesHeader(const SheetGrid& grid, const SheetRow& upper, const SheetRow& lower, const CellsByColumn& data) {
    bool groups = false;
    bool joined = false;
    bool groupsBelow = false;
    for (const CellRange& range : grid.merges) {
        groups |= range.top == upper.number() && range.right > range.left;
        groupsBelow |= range.top == lower.number() && range.right > range.left;
        joined |= range.top <= upper.number() && range.bottom >= lower.number();
    }
    const CellsByColumn above = cellsByColumn(upper);
    std::size_t wordsOverNumbers = 0;
    std::size_t numbers = 0;
    std::size_t unheaded = 0;
    bool wholeNumbers = true;
    for (const SheetCell& cell : lower.cells()) {
        const auto usual = data.find(cell.column);
        const bool numeric = usual != data.end() && readsAsNumber(usual->second);
        if (readsAsNumber(cell)) {
            ++numbers;
            wholeNumbers &= cell.text.find_first_of(".,") == std::string::npos;
        } else if (!isMissing(cell.text)) {
            wordsOverNumbers += numeric ? 1 : 0;
            unheaded += above.contains(cell.column) ? 0 : 1;
        }
    }
    const bool numberedColumns = wholeNumbers && (unheaded > 0 || groupsBelow); // such as years
    return joined || (groups && (wordsOverNumbers > numbers || numberedColumns));
}

bool hasRepeatedText(const CellsByColumn& cells) {
    std::set<std::string_view> seen;
    return !std::ranges::all_of(cells, [&](const auto& entry) { return seen.insert(entry.second.text).second; });
}

} // namespace

void spreadMerges(SheetGrid& grid, Notes& notes) {
    std::vector<std::size_t> columns;
    for (std::size_t column = 1; column <= sheetColumns; ++column)
        if (grid.usedColumns[column])
            columns.push_back(column);
    std::size_t allowance = 10'000'000; // bytes
    for (const SheetRow& row : grid.rows)
        allowance += 2000 * row.size();
    std::ranges::stable_sort(grid.merges, {}, &CellRange::top);

    std::vector<std::pair<CellRange, SheetCell>> active;
    std::vector<std::size_t> banners; // the rows of those within the table
    std::size_t spent = 0;
    bool inTable = false;
    auto next = grid.merges.begin();
    for (SheetRow& row : grid.rows) {
        std::erase_if(active, [&](const auto& merge) { return merge.first.bottom < row.number(); });
        const bool startsMerges = next != grid.merges.end() && next->top <= row.number();
        CellsByColumn cells = startsMerges || !active.empty() ? cellsByColumn(row) : CellsByColumn();
        for (; next != grid.merges.end() && next->top <= row.number(); ++next) {
            const auto corner = cells.find(next->left);
            if (next->top < row.number() || corner == cells.end())
                continue;
            const bool banner = cells.size() == 1 && active.empty() && next->right > next->left &&
                                (!inTable || 2 * (next->right - next->left + 1) > columns.size());
            if (!banner)
                active.emplace_back(*next, corner->second);
            else if (inTable)
                banners.push_back(row.number());
        }
        for (const auto& [range, value] : active) {
            for (auto column = std::ranges::lower_bound(columns, range.left);
                 column != columns.end() && *column <= range.right; ++column) {
                cells[*column] = value;
                spent += value.text.size() + 4;
            }
            if (spent > allowance)
                throw InputError("the sheet's merged cells cover far more than its table, so it is damaged.");
        }
        if (!active.empty()) {
            requireMemory(2 * double(spent), "the sheet");
            assignByColumn(row, cells);
        }
        inTable |= row.size() > 2 || 2 * row.size() > columns.size();
    }
    std::erase_if(grid.rows, [&](const SheetRow& row) { return std::ranges::binary_search(banners, row.number()); });
    if (!banners.empty())
        notes.emplace_back(fmt::format("Left out {} of one cell merged across the table, from row {} on.",
                                       counted(banners.size(), "row"), banners[0]));
}

void joinHeadings(SheetGrid& grid, std::size_t first, Notes& notes) {
    constexpr std::size_t mostLevels = 6;
    std::vector<SheetRow>& rows = grid.rows;
    if (first + 2 >= rows.size())
        return;
    const CellsByColumn data = cellsByColumn(rows[(first + 2 + rows.size()) / 2]);
    std::size_t last = first;
    while (last + 2 < rows.size() && last - first < mostLevels &&
           continuesHeader(grid, rows[last], rows[last + 1], data))
        ++last;
    if (last == first)
        return;

    CellsByColumn names = cellsByColumn(rows[last]);
    // pandas writes the names of its index in a row of their own, and those of the header's levels above them.
    const std::vector<SheetCell> below = rows[last + 1].cells();
    const bool namesIndex = 2 * below.size() < data.size() && std::ranges::none_of(below, readsAsNumber) &&
                            below.back().column <= names.begin()->first;
    const bool repeated = hasRepeatedText(names);
    for (std::size_t level = last; level-- > first;) {
        const bool prefixes = repeated && hasRepeatedText(names);
        for (const SheetCell& heading : rows[level].cells()) {
            const auto [name, added] = names.emplace(heading.column, heading);
            if (!added && prefixes && name->second.text != heading.text)
                name->second = {heading.column, heading.text + ' ' + name->second.text};
        }
    }
    for (const SheetCell& name : std::span(below).first(namesIndex ? below.size() : 0))
        names[name.column] = name;
    last += namesIndex ? 1 : 0;
    notes.push_back({fmt::format("Rows {} to {} hold merged headings, and were read as one header.",
                                 rows[first].number(), rows[last].number()),
                     {{"skip", "", "sets how many rows are passed over"}}});
    assignByColumn(rows[last], names);
    rows.erase(rows.begin() + std::ptrdiff_t(first), rows.begin() + std::ptrdiff_t(last));
}

} // namespace driftmap
