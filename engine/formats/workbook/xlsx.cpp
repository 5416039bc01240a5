#include "engine/formats/workbook/xlsx.h"

#include "engine/base/core/error.h"
#include "engine/formats/workbook/merges.h"
#include "engine/formats/workbook/text_numbers.h"
#include "engine/formats/workbook/worksheet.h"

#include "engine/formats/workbook/sheet_table.h"
#include <algorithm>
#include <fmt/format.h>
#include <fmt/ranges.h>

namespace driftmap {

namespace {

struct Sheet {
    std::string name;
    SheetGrid grid;
    std::vector<std::string> allNames;
    bool decimalCommas = false; ///< in numbers that were stored as text
    Notes notes;
};

/// Rows of a cell or two above a table that is much wider.
std::size_t titleRowsOf(std::span<const SheetRow> rows) {
    const std::size_t usual = rows[rows.size() / 2].size();
    std::size_t count = 0;
    while (count < rows.size() / 2 && rows[count].size() <= 2 && 2 * rows[count].size() < usual)
        ++count;
    return count;
}

/// A few are gaps, with a note. A sheet that rests on them is refused.
void reportUncomputed(const SheetGrid& grid, Sheet& sheet) {
    if (grid.uncomputed == 0)
        return;
    const std::string cells =
        grid.uncomputed == 1
            ? "the formula in cell " + grid.firstUncomputed
            : fmt::format("{}, the first in cell {}", counted(grid.uncomputed, "formula"), grid.firstUncomputed);
    constexpr const char* advice = "Open the workbook in a spreadsheet program, let it recalculate, and save it again.";
    if (grid.uncomputed >= grid.numbers + grid.numbersAsText)
        throw InputError(fmt::format("its sheet {} has no computed result for {}. {}", sheet.name, cells, advice));
    sheet.notes.emplace_back(
        fmt::format("The sheet has no computed result for {}. Such cells count as missing. {}", cells, advice));
}

/// Without its titles, and with one row for a header.
std::span<const SheetRow> tableRowsOf(Sheet& sheet, const ReadOptions& options) {
    SheetGrid& grid = sheet.grid;
    const bool merged = !grid.merges.empty();
    if (merged)
        spreadMerges(grid, sheet.notes);
    const std::size_t titles = options.skip == 0 ? titleRowsOf(grid.rows) : 0;
    if (titles > 0)
        sheet.notes.push_back({fmt::format("The table starts in row {}, below a title.", grid.rows[titles].number()),
                               {{"skip", "", "sets how many rows are passed over"}}});
    const auto skipped =
        std::size_t(std::ranges::upper_bound(grid.rows, options.skip, {}, &SheetRow::number) - grid.rows.begin());
    if (merged && options.plan.decideWhether("merged-headings", [&] { return options.header != Answer::No; }))
        joinHeadings(grid, titles + skipped, sheet.notes);
    if (grid.numbersAsText > 0)
        sheet.decimalCommas =
            convertDecimalCommas(std::span(grid.rows).subspan(titles + skipped), options, sheet.notes);
    return std::span(grid.rows).subspan(titles + skipped);
}

/// The sheet for which this is greatest is taken.
std::pair<std::size_t, std::size_t> contentOf(const SheetGrid& grid) {
    return {grid.numbers + grid.numbersAsText + grid.uncomputed, grid.rows.size()};
}

std::string partOfSheet(pugi::xml_node sheet, const WorkbookPart& relations) {
    const pugi::xml_attribute id =
        sheet.find_attribute([](pugi::xml_attribute each) { return std::string_view(each.name()).ends_with(":id"); });
    const std::string target = relations.root().find_child_by_attribute("Id", id.value()).attribute("Target").value();
    return target.starts_with('/') ? target.substr(1) : target;
}

Sheet readSheet(const Zip& archive, const ReadOptions& options, const Progress& progress) {
    const WorkbookPart workbook(archive, "workbook.xml");
    const WorkbookPart relations(archive, "_rels/workbook.xml.rels");
    const CellDecoder decoder(archive, childOf(workbook.root(), "workbookPr").attribute("date1904").as_bool(),
                              progress.part(0, 0.1));
    const bool doubtZeros = options.plan.decideWhether(
        "placeholder-zeros", [&] { return childOf(workbook.root(), "calcPr").attribute("fullCalcOnLoad").as_bool(); });
    const bool skipsHidden = options.plan.decideWhether("skips-hidden", [] { return true; });
    Sheet sheet;
    SheetGrid& best = sheet.grid;
    std::set<std::string> seen;
    for (const pugi::xml_node each : childOf(workbook.root(), "sheets")) {
        const std::string name = sheet.allNames.emplace_back(each.attribute("name").value());
        const bool visible = std::string_view(each.attribute("state").as_string("visible")) == "visible";
        const std::string part = partOfSheet(each, relations);
        if (!(options.sheet.empty() ? visible : lowered(name) == lowered(options.sheet)) || !seen.insert(part).second)
            continue;
        SheetGrid grid = readWorksheet(archive, part, decoder, doubtZeros, skipsHidden, progress.part(0.1, 1));
        if (sheet.name.empty() || contentOf(grid) > contentOf(best)) {
            best = std::move(grid);
            sheet.name = name;
        }
    }
    if (sheet.name.empty())
        throw InputError(fmt::format("it has no {}. It has: {}.",
                                     options.sheet.empty() ? "visible sheet" : "sheet " + excerpt(options.sheet),
                                     listed(sheet.allNames, 20)));

    if (options.sheet.empty() && sheet.allNames.size() > 1)
        sheet.notes.push_back(
            {fmt::format("Took the sheet {}, which has the most numbers of {}.", sheet.name, listed(sheet.allNames)),
             {{"sheet", "", "takes another"}}});
    if (best.hiddenRows + best.hiddenColumns.size() > 0)
        sheet.notes.emplace_back(
            fmt::format("Left out {} and {} that the sheet hides. To map them, show them and save the workbook.",
                        counted(best.hiddenRows, "row"), counted(best.hiddenColumns.size(), "column")));
    reportUncomputed(best, sheet);
    if (best.rows.empty())
        throw InputError(fmt::format("its sheet {} is empty.", sheet.name));
    return sheet;
}

} // namespace

bool isWorkbook(const Zip& archive) {
    return archive.has("xl/workbook.xml") || archive.has("workbook.xml");
}

Table readWorkbook(const Zip& archive, const std::string& path, const ReadOptions& options, const Progress& progress) {
    Sheet sheet = inFile(path, [&] { return readSheet(archive, options, progress.part(0, 0.7)); });
    const std::span<const SheetRow> rows = inFile(path, [&] { return tableRowsOf(sheet, options); });
    Table table;
    table.notes = sheet.notes;
    table.detected = {{"format", "Excel workbook"}};
    table = inFile(path + ", sheet " + sheet.name,
                   [&] { return tableOfSheet(std::move(table), rows, options, progress.part(0.7, 1)); });
    table.detected.insert(table.detected.begin() + 1,
                          {{"sheet", sheet.name}, {"sheets", fmt::format("{}", fmt::join(sheet.allNames, ", "))}});
    table.detected.emplace_back("decimal", sheet.decimalCommas ? "comma" : "point");
    table.choices["sheet"] = sheet.allNames;
    return table;
}

} // namespace driftmap
