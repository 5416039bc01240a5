#include "engine/io/delimited.h"

#include "engine/core/error.h"
#include "engine/io/limits.h"
#include "engine/io/numbers.h"
#include "engine/io/records.h"

#include <fmt/core.h>

namespace driftmap {

namespace {

char detectSeparator(std::string_view text) {
    const std::string_view line = takeLine(text);
    return std::ranges::count(line, '\t') > std::ranges::count(line, ',') ? '\t' : ',';
}

/// Makes a feature of each column whose sampled cells are mostly numbers.
void chooseRoles(Table& table, std::span<const std::string_view> records, char separator, const ReadOptions& options) {
    std::vector<std::vector<double>> numbers(table.columns.size());
    std::vector<std::size_t> words(table.columns.size());
    for (const std::size_t row : spreadRows(records.size(), 500)) {
        CellCursor cursor(records[row], separator);
        for (std::size_t j = 0; j < table.columns.size(); ++j) {
            const std::string_view cell = cursor.next().raw;
            if (const std::optional<double> number = parseNumber(cell))
                numbers[j].push_back(*number);
            else if (!isMissing(cell))
                ++words[j];
        }
    }
    for (std::size_t j = 0; j < table.columns.size(); ++j) {
        Column& column = table.columns[j];
        if (const auto chosen = options.roles.find(column.name); chosen != options.roles.end())
            column.role = chosen->second;
        else if (column.name == options.label || words[j] >= numbers[j].size())
            column.role = Role::Label;
        if (column.role == Role::Feature)
            table.codings.push_back(Coding::suitedTo(numbers[j]));
        else
            column.cells.resize(table.rows);
    }
}

} // namespace

Table readDelimited(const TextFile& file, const ReadOptions& options, const Progress& progress) {
    const char separator = detectSeparator(file.text());
    const char* badQuote = nullptr;
    const std::vector<std::string_view> all = splitRecords(file.text(), separator, maxRows + 2, &badQuote);
    if (badQuote)
        file.fail(badQuote, "a quote opens here and is never closed.");
    if (all.empty())
        throw InputError(fmt::format("{} is empty.", file.path()));

    Table table;
    const std::vector<Cell> first = splitCells(all[0], separator);
    const bool header = !std::ranges::all_of(first, [](const Cell& cell) { return parseNumber(cell.raw).has_value(); });
    for (std::size_t j = 0; j < first.size(); ++j)
        table.columns.push_back({header ? first[j].text() : fmt::format("f{}", j + 1)});
    const auto records = std::span(all).subspan(header ? 1 : 0);
    table.rows = records.size();
    requireDense(table.rows, table.columns.size(), file.path());
    chooseRoles(table, records, separator, options);
    table.features = Matrix(table.rows, table.codings.size());

    const auto parseRows = [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) {
            CellCursor cursor(records[i], separator);
            bool ragged = false;
            for (std::size_t feature = 0; Column & column : table.columns) {
                ragged |= cursor.atEnd();
                double value = 0;
                if (column.role != Role::Feature) {
                    column.cells[i] = cursor.next().text();
                    continue;
                }
                if (!cursor.nextPlainNumber('.', value)) {
                    const std::string_view cell = cursor.next().raw;
                    if (!parseNumber(cell) && !isMissing(cell))
                        file.fail(cell.data(), excerpt(cell) + " is not a number.", "column " + column.name);
                    value = parseNumber(cell).value_or(NAN);
                }
                table.features(i, feature) = table.codings[feature].encode(value);
                ++feature;
            }
            if (ragged || !cursor.atEnd())
                file.fail(records[i].data(), fmt::format("this row has {}, and the first row has {}.",
                                                         counted(splitCells(records[i], separator).size(), "cell"),
                                                         first.size()));
        }
    };
    parallelFor(table.rows, 256, parseRows, progress);
    return table;
}

} // namespace driftmap
