#include "engine/io/guess/summary_rows.h"

#include "engine/core/ranges.h"
#include "engine/io/guess/names.h"

#include <cmath>
#include <fmt/format.h>

namespace driftmap {

namespace {

constexpr std::string_view summaryNames =
    "total|totals|grand total|total *|column total*|overall|overall *|sum|mean|means|average|averages|avg|gesamt|"
    "summe|insgesamt|gesamtergebnis|mittelwert|durchschnitt|totale|totaal|totalt|moyenne|promedio|suma|razem|合計|"
    "合计|总计|平均|Итого|Всего";
/// These could be a point's name, and count only beside one of the above.
constexpr std::string_view statisticNames =
    "min|max|minimum|maximum|median|sd|std|stdev|std dev|st dev|standard deviation|variance|count|n|all";
constexpr std::size_t fewestSummarized = 4;

/// The cell that gives a row such a name, or nothing. A name that other rows have too is a class, as "average" can be.
std::string summaryName(const Table& table, std::size_t row, std::string_view pattern) {
    for (const Column& column : std::span(table.columns).first(std::min<std::size_t>(3, table.columns.size()))) {
        if (column.role == Role::Feature)
            continue;
        const std::string& cell = column.cells[row];
        const bool numbered = cell.find_first_of("0123456789") != std::string::npos;
        if (!numbered && wordsOf(cell).size() <= 3 && isNamedLike(cell, pattern) &&
            std::ranges::count(column.cells, cell) == 1)
            return cell;
    }
    return {};
}

/// Whether `row` holds the sums or the means of the rows [begin, end), going by a dozen columns.
bool summarizes(const Table& table, std::size_t row, std::size_t begin, std::size_t end) {
    std::size_t telling = 0;
    std::size_t sums = 0;
    std::size_t means = 0;
    for (const std::size_t j : spreadRows(table.codings.size(), 12)) {
        const double own = table.feature(row, j);
        if (!std::isfinite(own))
            continue;
        double count = 0;
        double nonzero = 0;
        double offsets = 0; // from the row's own value, so that the variance keeps its digits
        double squares = 0;
        for (std::size_t i = begin; i < end; ++i) {
            if (const double value = table.feature(i, j); std::isfinite(value)) {
                count += 1;
                nonzero += value != 0 ? 1 : 0;
                offsets += value - own;
                squares += (value - own) * (value - own);
            }
        }
        if (nonzero < 2 || squares == 0)
            continue;
        ++telling;
        const double sum = offsets + count * own;
        sums += own != 0 && std::abs(sum - own) <= 1e-3 * std::abs(own) ? 1 : 0;
        // The center point of an experiment's design is a mean too, but a round one.
        const bool round = 2 * own == std::round(2 * own);
        means += !round && std::abs(offsets / count) <= 0.005 * std::sqrt(squares / count) ? 1 : 0;
    }
    return (sums >= 2 && 3 * sums >= 2 * telling) || (means >= 3 && 5 * means >= 4 * telling);
}

std::vector<Index> sniffSummaryRows(const Table& table) {
    constexpr std::size_t longestFooter = 8;
    std::size_t end = table.rows;
    for (std::size_t row = table.rows - 1; row >= fewestSummarized && row + longestFooter >= table.rows; --row) {
        const bool summary = !summaryName(table, row, summaryNames).empty();
        if (!summary && summaryName(table, row, statisticNames).empty())
            break;
        end = summary || end < table.rows ? row : end;
    }
    if (end == table.rows && summarizes(table, end - 1, 0, end - 1))
        --end;

    std::vector<Index> found;
    if (!summaryName(table, 0, "total|totals|grand total").empty() || summarizes(table, 0, 1, end))
        found.push_back(0);
    // A subtotal says so, and sums the rows since the one before.
    const auto saysTotal = [&](std::size_t row) {
        return std::ranges::any_of(std::span(table.columns).first(std::min<std::size_t>(3, table.columns.size())),
                                   [row](const Column& column) {
                                       return column.role != Role::Feature &&
                                              column.cells[row].find("otal") != std::string::npos;
                                   });
    };
    std::size_t misses = 0; // each costs a pass over the rows
    for (std::size_t row = 1; row < end && misses < 10; ++row) {
        if (!saysTotal(row))
            continue;
        if (summarizes(table, row, found.empty() ? 0 : found.back() + 1, row))
            found.push_back(Index(row));
        else
            ++misses;
    }
    for (std::size_t row = end; row < table.rows; ++row)
        found.push_back(Index(row));
    return found;
}

void dropRows(Table& table, std::span<const Index> dropped, const Progress& progress) {
    std::vector<Index> kept = allIndices(table.rows);
    std::erase_if(kept, [&](Index row) { return std::ranges::binary_search(dropped, row); });
    const auto value = [&](std::size_t i, std::size_t j) { return table.value(kept[i], j); };
    Table numbers = tableOfNumbers(kept.size(), table.codings.size(), value, progress);
    table.features = std::move(numbers.features);
    table.codings = std::move(numbers.codings);
    table.exact = std::move(numbers.exact);
    for (Column& column : table.columns) {
        std::vector<std::string> cells;
        for (std::size_t i = 0; i < kept.size() && column.role != Role::Feature; ++i)
            cells.push_back(std::move(column.cells[kept[i]]));
        column.cells = std::move(cells);
    }
    if (dropped.front() < std::min(kept.size(), table.firstRows.size()))
        table.firstRows.clear();
    table.rows = kept.size();
}

} // namespace

void dropSummaryRows(Table& table, const ReadOptions& options, const Progress& progress) {
    const bool pivoted = !table.detectedAs("pivot").empty();
    if (table.kind() != DataKind::Table || table.sparse || table.genes || table.cofactor > 0 ||
        !table.layouts.empty() || (!table.replaced.empty() && !pivoted) || table.rows <= fewestSummarized ||
        table.detectedAs("format") == "word vectors" || options.totals == Totals::Keep)
        return;
    const std::string decided = options.plan.decide(pivoted ? "summary-points" : "summary-rows",
                                                    [&] { return formatRanges(sniffSummaryRows(table)); });
    if (decided.empty())
        return;
    const std::vector<Index> rows = parseRanges(decided, table.rows);
    std::vector<std::string> names;
    for (const Index row : rows) {
        const std::string name = summaryName(table, row, "*");
        names.push_back(fmt::format("row {}{}", row + 1, name.empty() ? "" : " (" + name + ')'));
    }
    dropRows(table, rows, progress);
    table.notes.push_back(
        {fmt::format("Left out {} of totals or means: {}.", counted(rows.size(), "row"), listed(names)),
         {{"totals", "keep", "maps such rows too"}}});
}

} // namespace driftmap
