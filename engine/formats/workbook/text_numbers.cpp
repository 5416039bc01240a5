#include "engine/formats/workbook/text_numbers.h"

#include "engine/base/core/ranges.h"
#include "engine/map/cells/numbers.h"

#include <fmt/format.h>

namespace driftmap {

namespace {

bool isMarkedText(const SheetCell& cell) {
    return cell.kind == SheetCell::Kind::Text && cell.text.find_first_of(".,") != std::string::npos;
}

struct MarkEvidence {
    std::size_t point = 0; // texts that are numbers only with this mark
    std::size_t comma = 0;
    std::size_t either = 0; // such as 1,234
    std::size_t numbers = 0;
    std::size_t words = 0;
    std::string doubtful; // the first of those with a comma

    void add(const SheetCell& cell) {
        const bool real = cell.kind != SheetCell::Kind::Text;
        const bool withPoint = real || parseSpelledNumber(cell.text, '.');
        const bool withComma = real || parseSpelledNumber(cell.text, ',');
        numbers += withPoint || withComma ? 1 : 0;
        words += withPoint || withComma || isMissing(cell.text) ? 0 : 1;
        if (!isMarkedText(cell))
            return;
        point += withPoint && !withComma ? 1 : 0;
        comma += withComma && !withPoint ? 1 : 0;
        either += withPoint && withComma ? 1 : 0;
        if (withPoint && withComma && doubtful.empty() && cell.text.find(',') != std::string::npos)
            doubtful = cell.text;
    }
};

/// Counted from 0.
std::vector<Index> sniffCommaColumns(std::span<const SheetRow> rows, Decimal decimal, Notes& notes) {
    std::vector<MarkEvidence> columns(sheetColumns);
    for (const SheetRow& row : rows)
        for (const SheetCell& cell : row.cells())
            columns[cell.column - 1].add(cell);
    MarkEvidence all;
    for (MarkEvidence& column : columns) {
        if (column.numbers < column.words)
            column = {};
        all.point += column.point;
        all.comma += column.comma;
    }
    std::vector<Index> commas;
    std::string doubtful;
    for (Index j = 0; j < columns.size(); ++j) {
        const MarkEvidence& column = columns[j];
        const MarkEvidence& deciding = column.point + column.comma > 0 ? column : all;
        if (column.comma + column.either > 0 && (decimal == Decimal::Comma || deciding.comma > deciding.point))
            commas.push_back(j);
        else if (deciding.point == 0 && doubtful.empty())
            doubtful = column.doubtful;
    }
    if (!doubtful.empty())
        notes.push_back({fmt::format("Read texts such as {} as numbers with a thousands separator.", excerpt(doubtful)),
                         {{"decimal", "comma", "reads them as having three decimals"}}});
    return commas;
}

} // namespace

bool convertDecimalCommas(std::span<SheetRow> rows, const ReadOptions& options, Notes& notes) {
    const std::string decided = options.plan.decide("sheet-decimal-commas", [&] {
        return options.decimal == Decimal::Point ? "" : formatRanges(sniffCommaColumns(rows, options.decimal, notes));
    });
    if (decided.empty())
        return false;
    std::vector<bool> hasCommas(sheetColumns + 1);
    for (const Index j : parseRanges(decided, sheetColumns))
        hasCommas[j + 1] = true;
    std::string first;
    for (SheetRow& row : rows) {
        std::vector<SheetCell> cells = row.cells();
        for (SheetCell& cell : cells) {
            const std::optional<double> number =
                hasCommas[cell.column] && isMarkedText(cell) ? parseSpelledNumber(cell.text, ',') : std::nullopt;
            if (number && first.empty())
                first = fmt::format("{} in cell {}{}", excerpt(cell.text), columnLetters(cell.column), row.number());
            if (number)
                cell = {cell.column, fmt::format("{}", *number), SheetCell::Kind::Number};
        }
        row.assign(cells);
    }
    if (options.decimal == Decimal::Auto && !first.empty())
        notes.push_back({fmt::format("Read texts such as {} as numbers with a decimal comma.", first),
                         {{"decimal", "point", "leaves them as they are"}}});
    return true;
}

} // namespace driftmap
