#include "engine/map/dataset/column_roles.h"

#include "engine/base/core/error.h"
#include "engine/embedding/prepare/missing.h"
#include "engine/map/cells/numbers.h"
#include "engine/map/dataset/column_kinds.h"
#include "engine/map/dataset/label_choice.h"
#include "engine/map/dataset/things_and_times.h"
#include "engine/map/interpret/names.h"
#include "engine/map/interpret/number_kinds.h"

#include <climits>
#include <fmt/format.h>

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

void chooseId(Dataset& data, Table& table, std::span<const CellCensus> census) {
    int bestRank = data.idColumn ? INT_MAX : 0;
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

/// Each family of dummies gives a column of categories, which comes last.
void mergeDummies(Table& table) {
    for (const auto& [name, members] : table.dummies) {
        Column merged{name, Role::Label, std::vector<std::string>(table.rows)};
        merged.kind = ColumnKind::Categories;
        const std::size_t start = commonStart(members).size();
        for (const std::string& member : members) {
            const auto dummy = std::ranges::find(table.columns, member, &Column::name);
            for (std::size_t row = 0; dummy != table.columns.end() && row < dummy->cells.size(); ++row)
                if (parseNumber(dummy->cells[row]) == 1 || lowered(dummy->cells[row]) == "true")
                    merged.cells[row] += (merged.cells[row].empty() ? "" : " + ") + member.substr(start);
        }
        std::ranges::replace(merged.cells, std::string(), "(other)");
        table.fileRoles[name] = Role::Label;
        table.addColumn(std::move(merged));
    }
}

/// The readers have dealt with the signs that are words.
void markNumbersAsGaps(Table& table, const ReadOptions& options) {
    std::vector<std::vector<double>> codes;
    for (Column& column : table.columns) {
        std::vector<double> own;
        for (const std::string& sign : options.gapSignsOf(column.name))
            if (const std::optional<double> number = parseSpelledNumber(sign, '.'))
                own.push_back(*number);
            else if (const std::optional<Quantity> quantity = parseQuantity(sign, '.');
                     quantity && table.units.contains(column.name))
                own.push_back(valueIn(*quantity, table.units.at(column.name)).value_or(NAN));
        for (const double code : own)
            std::ranges::replace(column.numbers, code, NAN);
        if (column.role == Role::Feature)
            codes.push_back(std::move(own));
    }
    if (table.kind() == DataKind::Table)
        markGaps(table, codes);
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
    mergeDummies(table);
    const auto isGone = [&](const std::string& name) {
        return (options.rolesAreDecided || options.mayLackColumns) &&
               std::ranges::find(table.columns, name, &Column::name) == table.columns.end();
    };
    for (const std::string& sign :
         options.rolesAreDecided || options.mayLackColumns ? std::vector<std::string>() : options.missingValues)
        if (const std::size_t equals = sign.rfind('='); equals != std::string::npos && equals > 0)
            findColumn(data, table, sign.substr(0, equals));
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
    const bool hasTimes = !options.over.empty() && table.kind() == DataKind::Table;
    const std::size_t time = hasTimes ? findColumn(data, table, options.over) : SIZE_MAX;
    if (hasTimes) {
        if (options.roleOf(options.over) == Role::Feature)
            throw UsageError(fmt::format("{} cannot be both the time and a feature.", options.over));
        const std::size_t things = columnOfThings(table, time, options);
        data.idColumn = things;
        table.fileRoles[table.columns[things].name] = Role::Id;
        if (table.columns[things].role != Role::Feature)
            table.columns[things].role = Role::Id;
        if (table.columns[time].role != Role::Feature)
            table.columns[time].role = Role::Label;
    }
    demoteFeatures(table, [&](const Column& column, std::size_t) {
        if (data.idColumn && &column == &table.columns[*data.idColumn])
            return Role::Id;
        return table.replaced.contains(column.name) ? Role::Feature
                                                    : options.roleOf(column.name).value_or(Role::Feature);
    });
    classifyColumns(table);
    markNumbersAsGaps(table, options);
    chooseEncodedFeatures(table, options);

    std::vector<CellCensus> census(table.columns.size());
    parallelFor(census.size(), divideUp(census.size() + 1, 64), [&](std::size_t begin, std::size_t end) {
        for (std::size_t j = begin; j < end; ++j)
            census[j] = {table, table.columns[j]};
    });
    chooseId(data, table, census);
    if (hasTimes) // it would give each map one color
        census[time] = {};
    if (options.label.empty() || isGone(options.label)) {
        data.labelColumn = chooseLabel(table, census);
    } else {
        data.labelColumn = findColumn(data, table, options.label);
        if (table.columns[*data.labelColumn].role == Role::Feature)
            throw UsageError(fmt::format("{} cannot be both the label and a feature.", options.label));
    }
    if (std::exchange(options.mayLackColumns, false)) {
        const auto lacks = [&](const std::string& name) {
            return !table.replaced.contains(name) && std::ranges::count(table.columns, name, &Column::name) == 0;
        };
        std::erase_if(options.roles, [&](const auto& entry) { return lacks(entry.first); });
        options.label = lacks(options.label) ? "" : options.label;
    }
}

} // namespace driftmap
