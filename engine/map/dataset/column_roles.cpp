#include "engine/map/dataset/column_roles.h"

#include "engine/base/core/error.h"
#include "engine/map/cells/numbers.h"
#include "engine/map/dataset/column_kinds.h"
#include "engine/map/interpret/names.h"

#include <fmt/format.h>
#include <unordered_set>

namespace driftmap {

namespace {

std::size_t findColumn(const Dataset& data, const Table& table, const std::string& name) {
    const std::vector<Column>& columns = table.columns;
    const auto found = std::ranges::find(columns, name, &Column::name);
    if (found != columns.end())
        return static_cast<std::size_t>(found - columns.begin());
    std::vector<std::string> names;
    for (const Column& column : columns)
        names.push_back(column.name);
    throw InputError(fmt::format("{} has no column {}. It has {}.", data.path, excerpt(name), listed(names, 12)));
}

/// What a column's cells are like, in the rows that are no totals.
struct CellCensus {
    std::size_t rows = 0;
    std::size_t distinct = 0;
    std::string_view first;
    bool complete = true;

    CellCensus() = default;
    CellCensus(const Table& table, const Column& column) {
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
    bool isUnique() const { return rows > 0 && distinct == rows; }
};

void chooseId(Dataset& data, Table& table, std::span<const CellCensus> census) {
    int bestRank = 0;
    for (std::size_t j = 0; j < census.size(); ++j) {
        const Column& column = table.columns[j];
        const std::optional<Role> chosen =
            table.replaced.contains(column.name) ? std::nullopt : data.options.read.roleOf(column.name);
        const bool unique = census[j].isUnique();
        const bool words = unique && !parseNumber(census[j].first);
        int rank = 0;
        if (chosen)
            rank = chosen == Role::Id ? 4 : 0;
        else if (column.role == Role::Id && (unique || column.name == "word" || table.graph))
            rank = 2;
        else if (column.role == Role::Label && words &&
                 (!isLabelName(column.name) || (column.attached && table.rows > 50)))
            rank = isIdName(column.name) ? 2 : 1;
        if (rank > 0 && rank < 4 && lowered(column.name) == "id")
            rank = 3;
        if (rank > bestRank) {
            bestRank = rank;
            data.idColumn = j;
        }
    }
    for (std::size_t j = 0; j < census.size(); ++j) {
        Role& role = table.columns[j].role;
        if (role == Role::Id || data.idColumn == j)
            role = data.idColumn == j ? Role::Id : census[j].isUnique() ? Role::Ignored : Role::Label;
    }
}

void chooseLabel(Dataset& data, const Table& table, std::span<const CellCensus> census) {
    int bestRank = 0;
    for (std::size_t j = 0; j < census.size(); ++j) {
        const Column& column = table.columns[j];
        if (!column.describesPoints() || column.cells.empty() ||
            (column.entersByDefault() && column.kind == ColumnKind::Text))
            continue;
        const auto [rows, distinct, first, complete] = census[j];
        const bool words = !isMissing(first) && !parseNumber(first);
        const bool repeats = distinct < rows || rows <= 20;
        // Words that only a row or two share are mostly names, which a legend would give away.
        const bool shared = words ? rows <= 30 || 3 * distinct <= rows : 2 * distinct <= rows;
        const bool classes = distinct >= 2 && repeats && ((distinct <= 200 && shared) || 4 * distinct <= rows);
        const bool isOutcome =
            classes && (isOutcomeName(column.name) || column.name == "y"); // which mostly stands last
        const int rank = (column.name == table.declaredLabel ? 12 : 0) + (isOutcome ? 3 : 0) +
                         (isOutcome && j + 1 == census.size() ? 9 : 0) +
                         (column.attached && (classes || distinct < rows / 2) ? 16 : 0) +
                         (isLabelName(column.name) && distinct >= 2 && repeats ? 8 : 0) +
                         (classes ? (words ? 4 : 2) + int(complete) : 0);
        const bool replacesBatch = rank == bestRank && data.labelColumn &&
                                   isBatchName(table.columns[*data.labelColumn].name) && !isBatchName(column.name);
        if (rank > bestRank || replacesBatch) {
            bestRank = rank;
            data.labelColumn = j;
        }
    }
}

} // namespace

void demoteFeatures(Table& table, const std::function<Role(const Column&, std::size_t)>& roleOf) {
    std::vector<bool> kept;
    for (Column& column : table.columns) {
        if (column.role != Role::Feature)
            continue;
        column.role = roleOf(column, kept.size());
        for (std::size_t i = 0; i < table.rows && column.role != Role::Feature; ++i)
            column.cells.push_back(table.valueText(i, kept.size()));
        kept.push_back(column.role == Role::Feature);
    }
    if (std::ranges::count(kept, false) > 0)
        keepFeatures(table, kept);
}

void settleRoles(Dataset& data, Table& table) {
    ReadOptions& options = data.options.read;
    const auto isGone = [&](const std::string& name) {
        return options.rolesAreDecided && std::ranges::find(table.columns, name, &Column::name) == table.columns.end();
    };
    for (const auto& [name, role] : options.roles) {
        if (table.replaced.contains(name) || isGone(name))
            continue;
        Column& column = table.columns[findColumn(data, table, name)];
        if (role == Role::Feature && column.role != Role::Feature && table.kind() != DataKind::Table)
            throw InputError(
                fmt::format("{}: {} is not part of its matrix, and cannot be a feature.", data.path, name));
        if (column.role != Role::Feature)
            column.role = role == Role::Feature ? Role::EncodedFeature : role;
    }
    demoteFeatures(table, [&](const Column& column, std::size_t) {
        return table.replaced.contains(column.name) ? Role::Feature
                                                    : options.roleOf(column.name).value_or(Role::Feature);
    });
    classifyColumns(table);
    chooseEncodedFeatures(table, options);

    std::vector<CellCensus> census(table.columns.size());
    parallelFor(census.size(), divideUp(census.size() + 1, 64), [&](std::size_t begin, std::size_t end) {
        for (std::size_t j = begin; j < end; ++j)
            census[j] = {table, table.columns[j]};
    });
    chooseId(data, table, census);
    if (options.label.empty() || isGone(options.label)) {
        chooseLabel(data, table, census);
    } else {
        data.labelColumn = findColumn(data, table, options.label);
        if (table.columns[*data.labelColumn].role == Role::Feature)
            throw UsageError(fmt::format("{} cannot be both the label and a feature.", options.label));
    }
}

} // namespace driftmap
