#include "engine/map/interpret/summary_rows.h"

#include "engine/base/core/ranges.h"
#include "engine/map/interpret/column_summary.h"
#include "engine/map/interpret/names.h"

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

/// Where the rows at the end begin that are all named like summaries.
std::size_t footerStart(const Table& table) {
    constexpr std::size_t longestFooter = 8;
    std::size_t start = table.rows;
    while (start > fewestSummarized && start + longestFooter > table.rows &&
           !(summaryName(table, start - 1, summaryNames) + summaryName(table, start - 1, statisticNames)).empty())
        --start;
    return start;
}

/// A subtotal says so, and sums the rows since the one before. The first row may be a total itself.
std::vector<Index> findSubtotals(const Table& table, std::span<const Index> all) {
    const auto saysTotal = [&](std::size_t row) {
        return std::ranges::any_of(std::span(table.columns).first(std::min<std::size_t>(3, table.columns.size())),
                                   [row](const Column& column) {
                                       return column.role != Role::Feature &&
                                              column.cells[row].find("otal") != std::string::npos;
                                   });
    };
    std::vector<Index> found;
    std::size_t misses = 0; // each costs a pass over the rows
    for (Index row = 1; row < table.rows && misses < 10; ++row) {
        if (!saysTotal(row))
            continue;
        const auto sumsFrom = [&](std::size_t first) {
            const SummaryEvidence evidence(table, row, all.subspan(first, row - first));
            return evidence.sums > 0 && evidence.bearsOutName();
        };
        if (found.empty() ? sumsFrom(0) || sumsFrom(1) : sumsFrom(found.back() + 1))
            found.push_back(row);
        else
            ++misses;
    }
    return found;
}

std::vector<Index> sniffSummaryRows(const Table& table) {
    std::vector<Index> body = allIndices(table.rows);
    std::vector<Index> found = findSubtotals(table, body);
    const std::size_t footer = std::min(footerStart(table), table.rows - 1);
    const auto isFound = [&](Index row) { return std::ranges::count(found, row) > 0; };
    std::erase_if(body, [&](Index row) { return row == 0 || row >= footer || std::ranges::binary_search(found, row); });
    const auto summarizesBody = [&](Index row) {
        const SummaryEvidence evidence(table, row, body);
        return evidence.isPlain() || (!summaryName(table, row, summaryNames).empty() && evidence.bearsOutName());
    };

    // The last rows may be ordinary ones, which a total in the first row counts too.
    bool firstIsTotal = summarizesBody(0);
    for (auto row = Index(footer); row < table.rows && !firstIsTotal; ++row) {
        if (!isFound(row))
            body.push_back(row);
        firstIsTotal = summarizesBody(0);
    }
    std::erase_if(body, [footer](Index row) { return row >= footer; });
    if (!firstIsTotal)
        body.insert(body.begin(), 0);

    std::vector<Index> statistics;
    bool footerHasSummary = false;
    for (auto row = Index(footer); row < table.rows; ++row) {
        if (isFound(row) || summarizesBody(row)) {
            footerHasSummary = true;
            found.push_back(row);
        } else if (!summaryName(table, row, statisticNames).empty() &&
                   SummaryEvidence(table, row, body, true).isOtherStatistic()) {
            statistics.push_back(row);
        } else {
            body.push_back(row);
        }
    }
    if (footerHasSummary)
        found.insert(found.end(), statistics.begin(), statistics.end());
    if (firstIsTotal)
        found.push_back(0);
    std::ranges::sort(found);
    found.erase(std::unique(found.begin(), found.end()), found.end());
    return found;
}

} // namespace

void markSummaryRows(Table& table, const ReadOptions& options) {
    const bool pivoted = !table.detectedAs("pivot").empty();
    if (table.kind() != DataKind::Table || table.sparse || table.genes || table.cofactor > 0 ||
        !table.layouts.empty() || (!table.replaced.empty() && !pivoted) || table.rows <= fewestSummarized ||
        table.mapsIds || options.totals == Totals::Keep)
        return;
    const std::string decided = options.plan.decide(pivoted ? "summary-points" : "summary-rows",
                                                    [&] { return formatRanges(sniffSummaryRows(table)); });
    if (!decided.empty())
        table.summaryRows = parseRanges(decided, table.rows);
}

void dropSummaryRows(Table& table, const Progress& progress) {
    if (table.summaryRows.empty())
        return;
    table.notes.push_back(noteOnSummaryRows(table));
    std::vector<Index> kept = allIndices(table.rows);
    std::erase_if(kept, [&](Index row) { return table.isSummaryRow(row); });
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
    table.firstRows.clear();
    table.summaryRows.clear();
    table.rows = kept.size();
}

Message noteOnSummaryRows(const Table& table) {
    std::vector<std::string> names;
    for (const Index row : table.summaryRows) {
        const std::string name = summaryName(table, row, "*");
        names.push_back(fmt::format("row {}{}", row + 1, name.empty() ? "" : " (" + name + ')'));
    }
    return {fmt::format("Left out {} of totals or means: {}.", counted(names.size(), "row"), listed(names)),
            {{"totals", "keep", "maps such rows too"}}};
}

} // namespace driftmap
