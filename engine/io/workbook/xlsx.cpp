#include "engine/io/workbook/xlsx.h"

#include "engine/core/error.h"
#include "engine/core/limits.h"
#include "engine/io/workbook/cells.h"

#include <algorithm>
#include <fmt/format.h>

namespace driftmap {

namespace {

constexpr std::size_t sheetRows = 1 << 20;
constexpr std::size_t sheetColumns = 1 << 14;

/// The cells that hold something.
struct Grid {
    struct Row {
        std::size_t number = 0;
        std::vector<std::pair<std::size_t, std::string>> cells{}; ///< by column
    };
    std::vector<Row> rows;
    std::size_t numbers = 0;
    std::size_t uncomputed = 0; ///< formulas that were saved without their results
};

/// From 1, for a reference such as "AB12". 0 if there is none.
std::size_t columnOf(std::string_view reference) {
    std::size_t column = 0;
    for (const char letter : reference.substr(0, 4))
        if (letter >= 'A' && letter <= 'Z')
            column = column * 26 + std::size_t(letter - 'A' + 1);
    return column;
}

Grid readGrid(const WorkbookPart& part, const CellDecoder& decoder, std::size_t mostText, const Progress& progress) {
    Grid grid;
    std::size_t number = 0;
    std::size_t text = 0;
    for (const pugi::xml_node row : childOf(part.root(), "sheetData")) {
        progress.check();
        number = std::max<std::size_t>(number + 1, row.attribute("r").as_uint());
        Grid::Row filled{number};
        std::size_t column = 0;
        for (const pugi::xml_node cell : row) {
            column = std::max(column + 1, columnOf(cell.attribute("r").value()));
            CellDecoder::Cell value = decoder.decode(cell);
            text += value.text.size();
            if (number > sheetRows || column > sheetColumns || text > mostText)
                throw InputError("a sheet is larger than a workbook of this size can hold, so it is damaged.");
            grid.numbers += value.number ? 1 : 0;
            grid.uncomputed += value.text.empty() && childOf(cell, "f") && !cell.attribute("t") ? 1 : 0;
            if (!trimmed(value.text).empty())
                filled.cells.emplace_back(column, std::move(value.text));
        }
        if (!filled.cells.empty())
            grid.rows.push_back(std::move(filled));
    }
    return grid;
}

/// Rows of a cell or two above a table that is much wider.
std::size_t titleRowsOf(const Grid& grid) {
    const std::size_t usual = grid.rows[grid.rows.size() / 2].cells.size();
    std::size_t count = 0;
    while (count < grid.rows.size() / 2 && grid.rows[count].cells.size() <= 2 &&
           2 * grid.rows[count].cells.size() < usual)
        ++count;
    return count;
}

void appendCell(std::string& line, std::string_view cell) {
    if (cell.find_first_of(",\"\r\n#%") == std::string_view::npos) {
        line += cell;
        return;
    }
    line += '"';
    for (const char c : cell)
        line.append(c == '"' ? 2 : 1, c == '\n' || c == '\r' ? ' ' : c);
    line += '"';
}

/// Without the columns that are empty.
std::string commaSeparated(std::span<const Grid::Row> rows) {
    std::vector<std::size_t> places(sheetColumns + 1);
    std::size_t cells = 0;
    for (const Grid::Row& row : rows) {
        cells += row.cells.size();
        for (const auto& cell : row.cells)
            places[cell.first] = 1;
    }
    std::size_t width = 0;
    for (std::size_t& place : places)
        width += std::exchange(place, width);
    if (rows.size() * width > 1'000'000 + 1000 * cells)
        throw InputError("the sheet's cells are scattered, and form no table.");
    std::string text;
    std::size_t line = 1;
    for (const Grid::Row& row : rows) {
        text.append(row.number - std::exchange(line, row.number), '\n');
        std::size_t place = 0;
        for (const auto& [column, cell] : row.cells) {
            text.append(places[column] - std::exchange(place, places[column]), ',');
            appendCell(text, cell);
        }
        text.append(width - 1 - place, ',');
    }
    return text + '\n';
}

std::string partOfSheet(pugi::xml_node sheet, const WorkbookPart& relations) {
    const pugi::xml_attribute id =
        sheet.find_attribute([](pugi::xml_attribute each) { return std::string_view(each.name()).ends_with(":id"); });
    const std::string target = relations.root().find_child_by_attribute("Id", id.value()).attribute("Target").value();
    return target.starts_with('/') ? target.substr(1) : target;
}

} // namespace

bool isWorkbook(const Zip& archive) {
    return archive.has("xl/workbook.xml") || archive.has("workbook.xml");
}

Sheet readSheet(const Zip& archive, const ReadOptions& options, const Progress& progress) {
    const WorkbookPart workbook(archive, "workbook.xml");
    const WorkbookPart relations(archive, "_rels/workbook.xml.rels");
    const CellDecoder decoder(archive, childOf(workbook.root(), "workbookPr").attribute("date1904").as_bool());
    Sheet sheet;
    Grid best;
    std::set<std::string> seen;
    for (const pugi::xml_node each : childOf(workbook.root(), "sheets")) {
        const std::string name = sheet.allNames.emplace_back(each.attribute("name").value());
        const bool visible = std::string_view(each.attribute("state").as_string("visible")) == "visible";
        const std::string part = partOfSheet(each, relations);
        if (!(options.sheet.empty() ? visible : lowered(name) == lowered(options.sheet)) || !seen.insert(part).second)
            continue;
        Grid grid = readGrid(WorkbookPart(archive, part), decoder, 10'000'000 + 2000 * archive.size(), progress);
        if (sheet.name.empty() ||
            std::pair(grid.numbers, grid.rows.size()) > std::pair(best.numbers, best.rows.size())) {
            best = std::move(grid);
            sheet.name = name;
        }
    }
    if (sheet.name.empty())
        throw InputError(fmt::format("it has no {}. It has: {}.",
                                     options.sheet.empty() ? "visible sheet" : "sheet " + excerpt(options.sheet),
                                     listed(sheet.allNames, 20)));
    if (best.rows.empty())
        throw InputError(fmt::format("its sheet {} is empty.", sheet.name));

    if (options.sheet.empty() && sheet.allNames.size() > 1)
        sheet.notes.push_back(
            {fmt::format("Took the sheet {}, which has the most numbers of {}.", sheet.name, listed(sheet.allNames)),
             {{"sheet", "", "takes another"}}});
    if (best.uncomputed > 0)
        sheet.notes.emplace_back(
            fmt::format("The workbook has no result for {}. Open it in a spreadsheet program, and save it again.",
                        counted(best.uncomputed, "formula")));
    const std::size_t titles = options.skip == 0 ? titleRowsOf(best) : 0;
    if (titles > 0)
        sheet.notes.push_back({fmt::format("The table starts in row {}, below a title.", best.rows[titles].number),
                               {{"skip", "", "sets how many rows are passed over"}}});
    sheet.text = commaSeparated(std::span(best.rows).subspan(titles));
    return sheet;
}

} // namespace driftmap
