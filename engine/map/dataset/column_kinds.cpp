#include "engine/map/dataset/column_kinds.h"

#include "engine/map/cells/answer_order.h"
#include "engine/map/cells/numbers.h"
#include "engine/map/cells/unicode_words.h"
#include "engine/map/interpret/names.h"
#include "engine/map/interpret/number_kinds.h"

#include <algorithm>
#include <fmt/format.h>
#include <unordered_set>

namespace driftmap {
namespace {

/// Empty unless every cell is a number or a gap, and some are numbers. A row of totals may hold anything. Each cell is
/// read with the first of the decimal `marks` that fits it.
std::vector<double> numbersWithMarks(const Table& table, const Column& column, std::string_view marks) {
    std::vector<double> numbers;
    bool any = false;
    for (const std::string& cell : column.cells) {
        std::optional<double> number;
        for (const char mark : marks)
            number = number ? number : parseSpelledNumber(cell, mark);
        if (!number && !isMissing(cell) && !table.isSummaryRow(numbers.size()))
            return {};
        any |= number.has_value();
        numbers.push_back(number.value_or(NAN));
    }
    return any ? numbers : std::vector<double>();
}

/// One decimal mark serves the whole column if it can, since 1,056 is a number under both.
std::vector<double> numbersOfCells(const Table& table, const Column& column) {
    const std::string_view marks = column.decimal == ',' ? ",." : ".,";
    for (const std::string_view tried : {marks.substr(0, 1), marks.substr(1), marks})
        if (std::vector<double> numbers = numbersWithMarks(table, column, tried); !numbers.empty())
            return numbers;
    return {};
}

struct CellOutline {
    double distinctShare = 0; ///< among the cells that are not blank
    double spaces = 0;        ///< in each of those, on average
    double ideographs = 0;    ///< likewise, of the characters of scripts that have no spaces

    explicit CellOutline(const std::vector<std::string>& cells) {
        std::unordered_set<std::string_view> distinct;
        double filled = 0;
        for (const std::size_t row : spreadRows(cells.size(), 200)) {
            if (cells[row].empty())
                continue;
            ++filled;
            distinct.insert(cells[row]);
            spaces += double(std::ranges::count(cells[row], ' '));
            // The first bytes of U+0800 to U+1FFF, which has Thai and Khmer, and of U+3000 to U+9FFF.
            ideographs += double(std::ranges::count_if(
                cells[row], [](unsigned char byte) { return byte >= 0xE0 && byte <= 0xE9 && byte != 0xE2; }));
        }
        filled = std::max(filled, 1.0);
        distinctShare = double(distinct.size()) / filled;
        spaces /= filled;
        ideographs /= filled;
    }

    bool isFreeText() const { return distinctShare > 0.5 && (spaces > 1.5 || ideographs > 6); }
};

/// At most `most`, and then one more.
std::vector<std::string> distinctCellsUpTo(const std::vector<std::string>& cells, std::size_t most) {
    std::unordered_set<std::string_view> distinct;
    for (std::size_t i = 0; i < cells.size() && distinct.size() <= most; ++i)
        distinct.insert(cells[i]);
    return {distinct.begin(), distinct.end()};
}

/// Not a constant, and not a name of its own for nearly each row.
bool isCategoricalFeature(const Column& column) {
    const std::size_t most = std::max<std::size_t>(column.cells.size() / 2, column.order.size() + 1);
    const std::size_t distinct = distinctCellsUpTo(column.cells, most).size();
    const bool namesClasses = isOutcomeName(column.name) || column.name == "y" ||
                              (isLabelName(column.name) && wordsOf(column.name).size() == 1);
    return (column.kind == ColumnKind::Categories || column.coded) && distinct >= 2 && distinct <= most &&
           !namesClasses;
}

bool isPhrases(const Column& column) {
    const CellOutline outline(column.cells);
    return column.kind == ColumnKind::Categories && outline.distinctShare > 0.2 &&
           (outline.spaces >= 0.8 || outline.ideographs >= 3);
}

/// The labels whose role nobody has decided, and that pass the test.
std::vector<Column*> openColumns(Table& table, const ReadOptions& options, bool (*test)(const Column&)) {
    std::vector<char> passes(table.columns.size());
    parallelFor(passes.size(), divideUp(passes.size() + 1, 64), [&](std::size_t begin, std::size_t end) {
        for (std::size_t j = begin; j < end; ++j) {
            const Column& column = table.columns[j];
            const bool open = column.role == Role::Label && !column.attached && !options.roleOf(column.name) &&
                              column.name != table.declaredLabel &&
                              (!column.coded || table.codedColumns.contains(column.name));
            passes[j] = char(open && test(column));
        }
    });
    std::vector<Column*> found;
    for (std::size_t j = 0; j < passes.size(); ++j)
        if (passes[j] != 0)
            found.push_back(&table.columns[j]);
    return found;
}

/// Returns their names.
std::vector<std::string> promote(const std::vector<Column*>& columns) {
    std::vector<std::string> names;
    for (Column* column : columns) {
        column->role = Role::EncodedFeature;
        names.push_back(column->name);
    }
    return names;
}

} // namespace

void findPlainForms(Column& column) {
    for (const std::string& cell : column.cells)
        if (const std::optional<std::string> plain = plainForm(cell))
            column.plainForms.emplace(cell, *plain);
}

void classifyColumn(const Table& table, Column& column) {
    if (column.kind != ColumnKind::Categories) { // unless a reader has declared that
        column.numbers = numbersOfCells(table, column);
        if (!column.numbers.empty())
            column.kind = ColumnKind::Numbers;
        else
            column.kind = CellOutline(column.cells).isFreeText() ? ColumnKind::Text : ColumnKind::Categories;
    }
    column.coded = areFlagsOrCodes(column.numbers);
    if (column.kind == ColumnKind::Categories)
        findPlainForms(column);
    constexpr std::size_t longestScale = 24;
    if (column.kind == ColumnKind::Categories && column.order.empty())
        if (const std::vector<std::string> distinct = distinctCellsUpTo(column.cells, longestScale);
            distinct.size() <= longestScale)
            column.order = knownOrder(distinct);
}

void classifyColumns(Table& table) {
    parallelFor(table.columns.size(), divideUp(table.columns.size() + 1, 64), [&](std::size_t begin, std::size_t end) {
        for (Column& column : std::span(table.columns).subspan(begin, end - begin))
            if (column.role != Role::Feature)
                classifyColumn(table, column);
    });
}

void chooseEncodedFeatures(Table& table, const ReadOptions& options) {
    if (table.kind() != DataKind::Table || options.rolesAreDecided)
        return;
    const std::vector<Column*> categories = openColumns(table, options, isCategoricalFeature);
    std::vector<Column*> texts =
        openColumns(table, options, [](const Column& column) { return column.kind == ColumnKind::Text; });
    const bool noFeature = table.featureCount() == 0;
    if (noFeature && texts.empty() &&
        categories.size() <= 1) // so even short texts, such as names, are the best there is
        texts = openColumns(table, options, isPhrases);

    constexpr std::size_t mostLabelsOfTexts = 3;
    if (noFeature && !texts.empty() && categories.size() <= mostLabelsOfTexts) {
        for (Column* column : texts)
            column->kind = ColumnKind::Text;
        table.notes.push_back(
            {fmt::format("Mapped the rows by the texts in {}, with the cosine metric.", listed(promote(texts))),
             {{"features", "", "chooses other columns"}}});
        return;
    }
    if (categories.size() > table.codings.size() && table.featureCount() == table.codings.size()) {
        std::vector<std::string> ordered;
        for (const Column* column : categories)
            if (column->order.size() > 2)
                ordered.push_back(column->name);
        table.notes.push_back(
            {fmt::format(
                 "{} among the features: {}.{}",
                 counted(categories.size(), "column") + " of categories" + (categories.size() == 1 ? " is" : " are"),
                 listed(promote(categories)),
                 ordered.empty() ? ""
                                 : fmt::format(" The answers of {} are taken in their order.", listed(ordered, 3))),
             {{"as-labels", "", "keeps a column out"}}});
    }
    std::vector<std::string> coded;
    for (const Column& column : table.columns)
        if (column.role == Role::Label && table.codedColumns.contains(column.name))
            coded.push_back(column.name);
    if (!coded.empty())
        table.notes.push_back(
            {fmt::format("Flags and codes are labels, and left out of the distances: {}.", listed(coded)),
             {{"features", "", "puts a column back in"}}});
    constexpr std::size_t fewFeatures = 3;
    if (!texts.empty() && table.featureCount() <= fewFeatures)
        table.notes.push_back({fmt::format("The words in {} do not count.", texts[0]->name),
                               {{"features", texts[0]->name, "brings them in"}}});
}

} // namespace driftmap
