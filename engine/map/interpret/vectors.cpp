#include "engine/map/interpret/vectors.h"

#include "engine/base/core/limits.h"
#include "engine/map/cells/numbers.h"
#include "engine/map/cells/vector_cell.h"

#include <fmt/format.h>

namespace driftmap {

void replaceByFeatures(Table& table, const std::string& column, Table numbers) {
    const std::size_t before = table.codings.size();
    const std::size_t added = numbers.codings.size();
    const auto isBit = [](float value) { return value == 0 || value == 1 || std::isnan(value); };
    table.oneUnit = before == 0;
    table.bits = before == 0 && added >= 32 && std::ranges::all_of(numbers.features.values(), isBit);
    if (table.bits)
        table.notes.push_back({fmt::format("{} is a fingerprint of bits, so the default metric is jaccard.", column),
                               {{"metric", "", "chooses another"}}});
    if (before == 0) {
        table.features = std::move(numbers.features);
    } else {
        Matrix joined(table.rows, before + added);
        for (std::size_t i = 0; i < table.rows; ++i)
            std::copy_n(numbers.features.row(i), added, std::copy_n(table.features.row(i), before, joined.row(i)));
        table.features = std::move(joined);
    }
    table.exact.append(before, numbers.exact);
    table.codings.insert(table.codings.end(), numbers.codings.begin(), numbers.codings.end());
    std::erase_if(table.columns, [&](const Column& each) { return each.name == column; });
    for (std::size_t j = 0; j < added; ++j)
        table.columns.push_back(
            {.name = fmt::format("{}_{}", column, j + 1), .kind = ColumnKind::Vector, .vector = column});
    makeNamesUnique(table.columns);
    table.replaced.insert(column);
    table.firstRows.clear();
}

void expandVectorCells(Table& table, const std::string& column, const Progress& progress) {
    const std::vector<std::string>& cells = std::ranges::find(table.columns, column, &Column::name)->cells;
    const auto parse = [&](std::size_t i) {
        std::vector<double> values = parseVectorCell(cells[i]);
        if (values.empty() && !isMissing(cells[i]) && cells[i] != "[]")
            throw InputError({.row = i + 1, .column = column},
                             isShortenedVector(cells[i])
                                 ? "the vector was shortened with \"...\" when it was written, so most of its numbers "
                                   "are lost. Write it again as a plain list."
                                 : excerpt(cells[i]) + " is not a list of numbers.");
        return values;
    };
    std::vector<std::vector<double>> sample;
    for (const std::size_t i : spreadRows(table.rows, 100))
        if (std::vector<double> values = parse(i);
            !values.empty() && (sample.empty() || values.size() == sample[0].size()))
            sample.push_back(std::move(values));
    for (std::size_t i = 0; i < table.rows && sample.empty(); ++i)
        if (std::vector<double> values = parse(i); !values.empty())
            sample.push_back(std::move(values));
    const std::size_t length = sample.empty() ? 0 : sample[0].size();
    requireDense(table.rows, length, {});

    Table numbers = tableOfNumbers(Matrix(table.rows, length));
    numbers.exact = ExactValues(table.rows, length);
    for (std::size_t j = 0; j < length; ++j) {
        std::vector<double> values(sample.size());
        std::ranges::transform(sample, values.begin(), [j](const std::vector<double>& row) { return row[j]; });
        numbers.codings[j] = Coding::suitedTo(std::move(values));
    }
    const auto fill = [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) {
            const std::vector<double> values = parse(i);
            if (!values.empty() && values.size() != length)
                throw InputError({.row = i + 1, .column = column},
                                 fmt::format("this vector has {}, and the first has {}.",
                                             counted(values.size(), "number"), grouped(length)));
            for (std::size_t j = 0; j < length; ++j)
                numbers.features(i, j) = values.empty() ? NAN : numbers.codings[j].encode(values[j]);
            numbers.keepExact(i, values);
        }
    };
    parallelFor(table.rows, 64, fill, progress);
    replaceByFeatures(table, column, std::move(numbers));
}

} // namespace driftmap
