#include "engine/io/table/table.h"

#include "engine/core/statistics.h"

#include <array>

namespace driftmap {

std::string_view roleName(Role role) {
    constexpr std::array<std::string_view, 4> names{"feature", "label", "id", "ignored"};
    return names[static_cast<std::size_t>(role)];
}

std::vector<std::string> Table::featureNames() const {
    std::vector<std::string> names;
    for (const Column& column : columns)
        if (column.role == Role::Feature)
            names.push_back(column.name);
    return names;
}

std::string Table::detectedAs(std::string_view name) const {
    const auto found = std::ranges::find(detected, name, &std::pair<std::string, std::string>::first);
    return found == detected.end() ? "" : found->second;
}

std::optional<Role> ReadOptions::roleOf(const std::string& column) const {
    if (const auto chosen = roles.find(column); chosen != roles.end())
        return chosen->second;
    return !label.empty() && column == label ? std::optional(Role::Label) : std::nullopt;
}

void keepFeatures(Table& table, const std::vector<bool>& kept) {
    std::vector<Index> places;
    std::vector<Coding> codings;
    for (std::size_t j = 0; j < kept.size(); ++j) {
        places.push_back(Index(codings.size()));
        if (kept[j])
            codings.push_back(table.codings[j]);
    }
    Matrix features(table.features.rows(), codings.size());
    for (std::size_t i = 0; i < features.rows(); ++i)
        for (std::size_t j = 0; j < kept.size(); ++j)
            if (kept[j])
                features(i, places[j]) = table.features(i, j);
    table.features = std::move(features);
    table.codings = std::move(codings);
    if (!table.sparse)
        return;
    SparseRows& sparse = *table.sparse;
    std::size_t count = 0;
    for (std::size_t i = 0, e = 0; i < sparse.size(); sparse.offsets[++i] = count) {
        for (; e < sparse.offsets[i + 1]; ++e) {
            if (kept[sparse.targets[e]]) {
                sparse.targets[count] = places[sparse.targets[e]];
                sparse.weights[count++] = sparse.weights[e];
            }
        }
    }
    sparse.targets.resize(count);
    sparse.weights.resize(count);
}

void Table::addColumn(Column column) {
    columns.push_back(std::move(column));
    makeNamesUnique(columns);
}

std::vector<std::string> makeNamesUnique(std::vector<Column>& columns) {
    std::map<std::string, int> uses;
    std::vector<std::string> repeated;
    for (Column& column : columns) {
        const std::string name = column.name;
        if (uses[name]++ == 0)
            continue;
        if (uses[name] == 2)
            repeated.push_back(name);
        while (uses[column.name = name + '_' + std::to_string(uses[name])]++ > 0)
            ++uses[name];
    }
    return repeated;
}

Table tableOfNumbers(SparseRows features, std::size_t columns) {
    Table table = tableOfNumbers(Matrix(0, columns));
    table.rows = features.size();
    table.sparse = std::move(features);
    return table;
}

Table tableOfNumbers(Matrix features) {
    Table table;
    table.rows = features.rows();
    for (std::size_t j = 0; j < features.columns(); ++j)
        table.columns.push_back({"f" + std::to_string(j + 1)});
    table.codings.resize(features.columns());
    table.features = std::move(features);
    return table;
}

} // namespace driftmap
