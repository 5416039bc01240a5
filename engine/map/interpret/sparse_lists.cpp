#include "engine/map/interpret/sparse_lists.h"

#include "engine/base/core/error.h"
#include "engine/base/core/limits.h"
#include "engine/map/interpret/vectors.h"

#include <fmt/format.h>

namespace driftmap {

namespace {

Table filledInLists(const TypedColumn& column, const Progress& progress) {
    requireDense(column.rows(), column.sparseLength, {});
    const auto value = [&](std::size_t i, std::size_t j) -> double {
        const auto first = column.positions.begin() + std::ptrdiff_t(column.listStart(i));
        const auto last = column.positions.begin() + std::ptrdiff_t(column.listEnds[i]);
        if (first == last)
            return NAN;
        const auto found = std::lower_bound(first, last, j);
        return found != last && *found == j ? column.numbers[std::size_t(found - column.positions.begin())] : 0;
    };
    return tableOfNumbers(column.rows(), column.sparseLength, value, progress);
}

/// With a column for each of the `kept` positions, which ascend.
Table unfilledLists(const TypedColumn& column, std::span<const Index> kept) {
    requireShape(column.rows(), kept.size(), {});
    const auto entries = [&](const auto& add) {
        for (std::size_t i = 0; i < column.rows(); ++i) {
            for (std::size_t e = column.listStart(i); e < column.listEnds[i]; ++e) {
                const double value = column.numbers[e];
                if (!std::isfinite(value))
                    throw InputError({.row = i + 1, .column = column.name}, "a wide sparse vector cannot have gaps.");
                if (value != 0)
                    add(i, std::size_t(std::ranges::lower_bound(kept, column.positions[e]) - kept.begin()),
                        Coding().encode(value));
            }
        }
    };
    Table table = tableOfNumbers(collectLists(column.rows(), entries), kept.size());
    std::size_t missing = 0;
    for (std::size_t i = 0; i < column.rows(); ++i)
        missing += column.listStart(i) == column.listEnds[i] ? 1 : 0;
    if (missing > 0)
        table.notes.emplace_back(
            fmt::format("{} is missing in {}, where it counts as zeros.", column.name, counted(missing, "row")));
    return table;
}

} // namespace

Table tableOfSparseLists(const TypedColumn& column, const std::string& prefix, std::size_t firstNumber,
                         const Progress& progress) {
    const std::size_t length = column.sparseLength;
    std::vector<Index> kept = length > maxColumns ? column.positions : allIndices(length);
    std::ranges::sort(kept);
    kept.erase(std::unique(kept.begin(), kept.end()), kept.end());

    const std::size_t cells = column.rows() * length;
    const bool dense = (length <= 2000 && cells <= 50'000'000) || cells <= 2 * column.positions.size();
    Table table = dense ? filledInLists(column, progress) : unfilledLists(column, kept);
    for (std::size_t j = 0; j < kept.size(); ++j)
        table.columns[j].name = prefix + std::to_string(kept[j] + firstNumber);
    if (kept.size() < length)
        table.notes.emplace_back(
            fmt::format("Of {} features, kept the {} that occur.", grouped(length), grouped(kept.size())));
    return table;
}

void expandSparseLists(Table& table, const TypedColumn& column, const Progress& progress) {
    Table numbers = tableOfSparseLists(column, column.name + '_', 1, progress);
    if (table.sparse || (numbers.sparse && !table.codings.empty()))
        throw InputError(
            fmt::format("wide sparse vectors cannot be joined with other features, as {} would be.", column.name),
            {{"ignore", column.name, "leaves it out"}});
    table.notes.insert(table.notes.end(), numbers.notes.begin(), numbers.notes.end());
    if (!numbers.sparse) {
        replaceByFeatures(table, column.name, std::move(numbers));
        table.oneUnit = false; // such vectors are often assembled from columns of any kind
        return;
    }
    table.features = std::move(numbers.features);
    table.exact = {};
    table.sparse = std::move(numbers.sparse);
    table.codings = std::move(numbers.codings);
    std::erase_if(table.columns, [&](const Column& each) { return each.name == column.name; });
    for (Column& element : numbers.columns)
        table.columns.push_back({.name = std::move(element.name), .kind = ColumnKind::Vector, .vector = column.name});
    makeNamesUnique(table.columns);
    table.replaced.insert(column.name);
}

} // namespace driftmap
