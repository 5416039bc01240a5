#include "engine/map/dataset/label_choice.h"

#include "engine/embedding/neighbors/search.h"
#include "engine/embedding/prepare/prepare.h"
#include "engine/map/cells/numbers.h"
#include "engine/map/cells/unicode_words.h"
#include "engine/map/interpret/names.h"

#include <unordered_set>

namespace driftmap {

namespace {

bool holdsClasses(const CellCensus& census) {
    const auto [rows, distinct, first, complete] = census;
    // Words that only a row or two share are mostly names, which a legend would give away.
    const bool words = !isMissing(first) && !parseNumber(first);
    const bool shared = words ? rows <= 30 || 3 * distinct <= rows : 2 * distinct <= rows;
    return distinct >= 2 && (distinct < rows || rows <= 20) && ((distinct <= 200 && shared) || 4 * distinct <= rows);
}

std::optional<std::size_t> labelByName(const Table& table, std::span<const CellCensus> census) {
    std::optional<std::size_t> best;
    int bestRank = 0;
    for (std::size_t j = 0; j < census.size(); ++j) {
        const Column& column = table.columns[j];
        if (!column.describesPoints() || column.cells.empty() ||
            (column.entersByDefault() && column.kind == ColumnKind::Text))
            continue;
        const auto [rows, distinct, first, complete] = census[j];
        const bool words = !isMissing(first) && !parseNumber(first);
        const bool classes = holdsClasses(census[j]);
        const bool isOutcome =
            classes && (isOutcomeName(column.name) || column.name == "y"); // which mostly stands last
        const int rank = (column.name == table.declaredLabel ? 12 : 0) + (isOutcome ? 3 : 0) +
                         (isOutcome && j + 1 + table.dummies.size() == census.size() ? 9 : 0) +
                         (column.attached && (classes || distinct < rows / 2) ? 16 : 0) +
                         (isLabelName(column.name) && distinct >= 2 && (distinct < rows || rows <= 20) ? 8 : 0) +
                         (classes ? (words ? 4 : 2) + int(complete) - (distinct == rows ? 1 : 0) : 0);
        const bool replacesBatch =
            rank == bestRank && best && isBatchName(table.columns[*best].name) && !isBatchName(column.name);
        if (rank > bestRank || replacesBatch) {
            bestRank = rank;
            best = j;
        }
    }
    return best;
}

/// Pairs of near rows, within a sample that is prepared by default. None if there is nothing to prepare.
std::vector<std::pair<Index, Index>> nearPairs(const Table& table) {
    constexpr std::size_t neighbors = 5;
    Source source{{std::shared_ptr<Table>(), &table}, {}};
    source.splitter = unicodeWords;
    if (table.cofactor > 0)
        source.preprocessing = {.scale = Scale::Arcsinh, .cofactor = table.cofactor};
    for (const Index row : Random(0).sample(table.rows, 700))
        if (!table.isSummaryRow(row))
            source.rows.push_back(row);
    std::ranges::sort(source.rows);
    std::vector<std::pair<Index, Index>> pairs;
    try {
        const auto prepared = std::make_shared<PreparedData>(prepare(source, {}, {}));
        const Space space(prepared, prepared->measuredRows ? Metric::Cosine : Metric::Euclidean);
        const NeighborLists lists = neighborsOf(space, allIndices(source.rows.size()), neighbors);
        for (std::size_t i = 0; i < lists.size(); ++i)
            for (const Index j : lists.related(i))
                pairs.emplace_back(source.rows[i], source.rows[j]);
    } catch (const InputError&) { // which the map's own preparation will report
        pairs.clear();
    }
    return pairs;
}

/// Cohen's kappa: 1 if the pairs always agree, and 0 if only as often as chance would have it.
double agreementOn(const Column& column, std::span<const std::pair<Index, Index>> pairs) {
    std::unordered_map<std::string_view, double> shares;
    const double each = 1 / double(pairs.size());
    double agreeing = 0;
    for (const auto& [i, j] : pairs) {
        shares[column.cells[i]] += each;
        agreeing += column.cells[i] == column.cells[j] ? each : 0;
    }
    double chance = 0;
    for (const auto& [cell, share] : shares)
        chance += share * share;
    return chance < 0.95 ? (agreeing - chance) / (1 - chance) : 0;
}

} // namespace

CellCensus::CellCensus(const Table& table, const Column& column) {
    std::unordered_set<std::string_view> seen;
    for (std::size_t row = 0; row < column.cells.size(); ++row) {
        if (table.isSummaryRow(row))
            continue;
        first = rows++ == 0 ? column.cells[row] : first;
        complete &= !column.cells[row].empty();
        seen.insert(column.cells[row]);
    }
    distinct = seen.size();
}

std::optional<std::size_t> chooseLabel(const Table& table, std::span<const CellCensus> census) {
    constexpr std::size_t mostClasses = 40;
    constexpr std::size_t mostFeatures = 2000;
    constexpr double margin = 0.1;
    const std::optional<std::size_t> named = labelByName(table, census);
    if (!named || table.columns[*named].attached || table.columns[*named].name == table.declaredLabel ||
        table.kind() != DataKind::Table || table.sparse || table.genes || table.rows < 30 ||
        table.featureCount() == 0 || table.featureCount() > mostFeatures)
        return named;
    std::vector<std::size_t> rivals;
    for (std::size_t j = 0; j < census.size(); ++j) // an earlier clustering is bound to agree
        if (const Column& column = table.columns[j]; j != *named && column.role == Role::Label &&
                                                     holdsClasses(census[j]) && census[j].distinct <= mostClasses &&
                                                     !isClusteringName(column.name) && !isBatchName(column.name))
            rivals.push_back(j);
    const auto pairs = rivals.empty() ? std::vector<std::pair<Index, Index>>() : nearPairs(table);
    if (pairs.empty())
        return named;
    std::size_t best = *named;
    double most =
        margin + (table.columns[best].entersByDefault() ? 0 : std::max(0.0, agreementOn(table.columns[best], pairs)));
    if (constexpr double well = 0.6; most > margin + well && isLabelName(table.columns[best].name))
        return best; // few classes would beat many
    for (const std::size_t j : rivals) {
        if (const double agreement = agreementOn(table.columns[j], pairs); agreement > most) {
            most = agreement;
            best = j;
        }
    }
    return best;
}

} // namespace driftmap
