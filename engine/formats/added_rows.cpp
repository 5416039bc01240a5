#include "engine/formats/added_rows.h"

#include "engine/base/core/error.h"
#include "engine/base/core/text.h"
#include "engine/embedding/prepare/integration.h"
#include "engine/embedding/prepare/missing.h"
#include "engine/embedding/prepare/sparse.h"
#include "engine/formats/read.h"
#include "engine/map/dataset/column_kinds.h"
#include "engine/map/dataset/column_roles.h"

#include <cmath>
#include <fmt/format.h>
#include <map>
#include <unordered_map>

namespace driftmap {

namespace {

bool areUnnamed(const std::vector<std::string>& names) {
    return std::ranges::all_of(names, [](const std::string& name) {
        return name.size() > 1 && name[0] == 'f' && name.find_first_not_of("0123456789", 1) == std::string::npos;
    });
}

/// A few rows are too little to guess from, so the map's decisions hold. `options` gets them.
ReadOptions readingLike(const Dataset& map, ReadOptions& options) {
    if (map.table->graph)
        throw UsageError("This is a map of a network, so there is nothing to measure new rows against.");
    const ReadOptions& decided = map.decided.read;
    options.input = Input::Table;
    options.transpose = options.transpose == Answer::Auto ? decided.transpose : options.transpose;
    options.matrix = options.matrix.empty() ? decided.matrix : options.matrix;
    options.pivot = options.pivot.empty() ? decided.pivot : options.pivot;
    options.totals = options.totals == Totals::Auto ? decided.totals : options.totals;
    std::ranges::copy(decided.missingValues, std::back_inserter(options.missingValues));
    ReadOptions reading = options;
    reading.units = decided.units;
    reading.dummies = decided.dummies;
    if (decided.asksForPivot() && !map.table->turned)
        reading.pivotedLike = PivotedFeatures{map.table->featureNames(), map.table->sparse.has_value()};
    reading.roles.insert(decided.roles.begin(), decided.roles.end());
    for (const std::string& name : map.table->featureNames())
        reading.roles.emplace(name, Role::Feature);
    return reading;
}

/// For each of the map's features, its number among the table's. The table's other features stop being any.
std::vector<Index> matchFeatures(const std::vector<std::string>& wanted, Table& table) {
    const std::vector<std::string> names = table.featureNames();
    const std::set<std::string> present(names.begin(), names.end());
    std::vector<std::string> missing;
    std::ranges::copy_if(wanted, std::back_inserter(missing),
                         [&](const std::string& name) { return !present.contains(name); });
    if (!missing.empty() && names.size() == wanted.size() && (areUnnamed(names) || areUnnamed(wanted))) {
        table.notes.emplace_back("The columns were matched to the map's by their order, since one side has no names.");
        return allIndices(names.size());
    }
    if (!missing.empty())
        throw InputError(fmt::format("it lacks {} that the map was made from: {}.", counted(missing.size(), "column"),
                                     listed(missing, 8)));

    const std::set<std::string> needed(wanted.begin(), wanted.end());
    std::vector<bool> kept;
    std::vector<std::string> others;
    std::unordered_map<std::string, Index> numbers;
    for (const std::string& name : names) {
        kept.push_back(needed.contains(name));
        if (kept.back())
            numbers.emplace(name, Index(numbers.size()));
        else
            others.push_back(name);
    }
    if (!others.empty())
        table.notes.emplace_back(fmt::format("The map was made without {}, so {} not count.", listed(others),
                                             others.size() == 1 ? "it does" : "they do"));
    if (constexpr std::size_t mostCarried = 50; others.size() <= mostCarried)
        demoteFeatures(table, [&](const Column&, std::size_t j) { return kept[j] ? Role::Feature : Role::Ignored; });
    else
        keepFeatures(table, kept);
    std::vector<Index> order;
    for (const std::string& name : wanted)
        order.push_back(numbers.at(name));
    return order;
}

NumericData takeFeatures(Table& table, const std::vector<Index>& order) {
    NumericData rows;
    for (const Index j : order)
        rows.codings.push_back(table.codings[j]);
    rows.features = std::move(table.features);
    rows.sparse = std::exchange(table.sparse, {});
    table.features = {};
    if (rows.sparse) {
        const std::vector<Index> renumbered = inversePermutation(order);
        for (Index& column : rows.sparse->targets)
            column = renumbered[column];
    } else if (!std::ranges::is_sorted(order)) {
        rows.features = rows.features.transposed().selectRows(order).transposed();
    }
    return rows;
}

void noteUnseenCategories(const Dataset& map, const PreparedData& prepared, Table& table) {
    for (std::size_t j = 0; j < prepared.weights.size(); ++j) {
        const Column& known = map.table->columns[j];
        const auto given = std::ranges::find(table.columns, known.name, &Column::name);
        if (prepared.weights[j] == 0 || known.kind != ColumnKind::Categories ||
            prepared.encoded.at(known.name)->holdsVectors() || given == table.columns.end())
            continue;
        std::set<std::string> unseen;
        for (const std::string& cell : given->cells)
            unseen.insert(given->category(cell));
        for (const Index row : map.rows)
            unseen.erase(known.category(known.cells[row]));
        std::vector<std::string> names(unseen.size());
        std::ranges::transform(unseen, names.begin(), excerpt);
        if (!names.empty())
            table.notes.emplace_back(
                fmt::format("The map has no row with {} in {}. That counts as lying between its categories.",
                            listed(names), known.name));
    }
}

/// A column that is too small in all rows leaves each of them close to some row of the map, so no novelty shows it.
void noteShiftedColumns(const Dataset& map, const NumericData& rows, const Naming& naming, Table& table) {
    constexpr std::size_t fewestRows = 10;
    constexpr double leastShareBeyond = 0.9;
    if (rows.sparse || map.table->sparse || rows.points() < fewestRows)
        return;
    const std::vector<std::size_t> known = spreadRows(map.rows.size(), 1000);
    const std::vector<std::size_t> given = spreadRows(rows.points(), 200);
    std::vector<std::string> shifted;
    for (std::size_t j = 0; j < naming.columns.size(); ++j) {
        double least = INFINITY;
        double most = -least;
        for (const std::size_t at : known) {
            least = std::fmin(least, map.table->feature(map.rows[at], j));
            most = std::fmax(most, map.table->feature(map.rows[at], j));
        }
        const auto isBeyond = [&](std::size_t i) { return rows.feature(i, j) < least || rows.feature(i, j) > most; };
        if (least < most && double(std::ranges::count_if(given, isBeyond)) >= leastShareBeyond * double(given.size()))
            shifted.push_back(naming.columns[j]);
    }
    if (!shifted.empty())
        table.notes.emplace_back(fmt::format(
            "In {}, nearly all new values lie beyond the map's. Are they in another unit?", listed(shifted, 8)));
}

/// Among equally common labels, that of the nearer neighbor wins.
void addMajorityLabels(const Column& label, std::span<const Index> rowOf, const Placement& placement, Table& table) {
    const NeighborLists& neighbors = placement.neighbors;
    constexpr std::size_t mostVoters = 15;
    Column winners{"predicted_" + label.name, Role::Label};
    Column shares{"predicted_share", Role::Label};
    for (std::size_t i = 0; i < neighbors.size(); ++i) {
        const std::span<const Index> voters = neighbors.related(i, mostVoters);
        if (isUnlikeAny(placement.novelties[i])) {
            winners.cells.emplace_back();
            shares.cells.emplace_back();
            continue;
        }
        std::map<std::string_view, int> votes;
        for (const Index j : voters)
            ++votes[label.cells[rowOf[j]]];
        const auto votesOf = [&](Index j) { return votes[label.cells[rowOf[j]]]; };
        const Index best = std::ranges::max(voters, {}, votesOf);
        winners.cells.push_back(label.cells[rowOf[best]]);
        shares.cells.push_back(fmt::format("{:.2f}", votesOf(best) / double(voters.size())));
    }
    table.addColumn(std::move(winners));
    table.addColumn(std::move(shares));
}

void addNovelties(std::span<const float> novelties, Table& table) {
    Column column{"novelty", Role::Label};
    for (const float novelty : novelties) // rounded up, so that a cell above 1 is that of a row above 1
        column.cells.push_back(fmt::format("{:.3f}", std::ceil(1000 * double(novelty)) / 1000));
    table.addColumn(std::move(column));
    if (const auto unlike = std::size_t(std::ranges::count_if(novelties, isUnlikeAny)); unlike > 0)
        table.notes.emplace_back(fmt::format("{} of {} {} unlike any in the map, with a novelty above 1.",
                                             grouped(unlike), counted(novelties.size(), "row"),
                                             unlike == 1 ? "is" : "are"));
}

/// `rowsBefore` of the file have been placed already.
AddedRows placeTable(const Dataset& map, const Run& run, const Placer& placer, Table table, const std::string& path,
                     const ReadOptions& options, std::size_t rowsBefore, const Progress& progress) {
    if (table.graph)
        throw InputError(Place{path}, "a network has no features to place its nodes by.");
    AddedRows added{{}, {}, map.labelColumn.has_value()};
    added.data.path = path;
    added.data.rowsBefore = rowsBefore;
    added.data.options.read = options;
    for (const Column& column : table.columns)
        if (map.idColumn && column.name == map.table->columns[*map.idColumn].name)
            added.data.options.read.roles.emplace(column.name, Role::Id);
    added.data.options.read.rolesAreDecided = true;
    settleRoles(added.data, table);
    inFile(path, [&] {
        if (table.rows == 0)
            throw InputError("it has no rows.");
        Naming naming{map.table->featureNames(), std::vector<Index>(table.rows)};
        std::iota(naming.rows.begin(), naming.rows.end(), Index(rowsBefore));
        NumericData rows = takeFeatures(table, matchFeatures(naming.columns, table));
        if (const Gaps gaps(rows.features); gaps.total() > 0)
            table.notes.emplace_back(gaps.describe(naming) + " They are filled as the map's own gaps are.");
        noteShiftedColumns(map, rows, naming, table);
        classifyColumns(table);
        noteUnseenCategories(map, run.data(), table);
        const Source cells{{std::shared_ptr<Table>(), &table}, allIndices(table.rows)};
        std::ranges::copy(noteUnknownBatches(run.data().preparation, rows, cells), std::back_inserter(table.notes));
        added.placement = placer.place(std::move(rows), naming, progress, cells);
    });
    if (const std::size_t lone = added.placement.neighbors.loneCount(); lone > 0)
        table.notes.emplace_back(fmt::format("{} nothing with any row of the map, and {} put at its rim.",
                                             counted(lone, "row") + (lone == 1 ? " shares" : " share"),
                                             lone == 1 ? "is" : "are"));
    if (map.labelColumn)
        addMajorityLabels(map.table->columns[*map.labelColumn], map.rows, added.placement, table);
    addNovelties(added.placement.novelties, table);
    classifyColumns(table);
    added.data.rows = allIndices(table.rows);
    added.data.notes = table.notes;
    added.data.table = std::make_shared<Table>(std::move(table));
    return added;
}

} // namespace

AddedRows addRows(const Dataset& map, const Run& run, const std::string& path, const ReadOptions& chosen,
                  const Progress& progress) {
    ReadOptions options = chosen;
    Table table = readTable(path, readingLike(map, options), progress.stage("Reading"));
    return placeTable(map, run, Placer(run, progress.stage("Placing")), std::move(table), path, options, 0, progress);
}

void addRowsInPieces(const Dataset& map, const Run& run, const std::string& path, const ReadOptions& chosen,
                     const std::function<void(const AddedRows&)>& take, const Progress& progress,
                     std::size_t pieceBytes) {
    ReadOptions options = chosen;
    const ReadOptions reading = readingLike(map, options);
    const Placer placer(run, progress.stage("Placing"));
    std::size_t rowsBefore = 0;
    const auto placePiece = [&](Table table) {
        const std::size_t ownColumns = table.columns.size();
        const AddedRows added =
            placeTable(map, run, placer, std::move(table), path, options, rowsBefore, progress.quiet());
        rowsBefore += added.data.points();
        // So that the next piece has the same id and the same columns.
        for (const Column& column : std::span(added.data.table->columns).first(ownColumns))
            if (!column.entersByDefault() && !added.data.table->replaced.contains(column.name) && column.vector.empty())
                options.roles.emplace(column.name, column.role);
        take(added);
    };
    readInPieces(path, reading, placePiece, progress, pieceBytes);
}

} // namespace driftmap
