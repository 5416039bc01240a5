#include "engine/embedding/table/table.h"

#include "engine/base/core/statistics.h"

#include <array>
#include <cmath>
#include <fmt/format.h>

namespace driftmap {

namespace {

double approximation(const Coding& coding, float stored) {
    return coding == Coding() ? shortestDecimal(stored) : coding.decode(stored);
}

} // namespace

std::string_view roleName(Role role) {
    constexpr std::array<std::string_view, 5> names{"feature", "label", "id", "ignored", "feature"};
    return names[static_cast<std::size_t>(role)];
}

std::string Column::category(const std::string& cell) const {
    const auto plain = plainForms.find(cell);
    return categoryOf(plain == plainForms.end() ? cell : plain->second);
}

std::string categoryOf(std::string_view cell) {
    return lowered(trimmed(cell));
}

std::vector<std::string> Table::featureNames() const {
    std::vector<std::string> names;
    for (const Column& column : columns)
        if (column.role == Role::Feature)
            names.push_back(column.name);
    return names;
}

std::string Provenance::detectedAs(std::string_view name) const {
    const auto found = std::ranges::find(detected, name, &std::pair<std::string, std::string>::first);
    return found == detected.end() ? "" : found->second;
}

std::size_t Table::featureCount() const {
    return codings.size() + std::size_t(std::ranges::count(columns, Role::EncodedFeature, &Column::role));
}

std::vector<Index> Table::featureNumbers() const {
    std::vector<Index> numbers;
    Index next = 0;
    for (const Column& column : columns)
        numbers.push_back(column.role == Role::Feature ? next++ : next);
    return numbers;
}

double Table::value(std::size_t row, std::size_t feature) const {
    if (sparse)
        return shortestDecimal(float(NumericData::feature(row, feature)));
    return exact.get(row, feature, approximation(codings[feature], features(row, feature)));
}

std::string Table::valueText(std::size_t row, std::size_t feature) const {
    const double own = value(row, feature);
    return std::isnan(own) ? std::string() : fmt::format("{}", own);
}

void Table::keepExact(std::size_t row, std::size_t feature, double given) {
    exact.set(row, feature, approximation(codings[feature], features(row, feature)), given);
}

void Table::keepExact(std::size_t row, std::span<const double> given) {
    // Pixels and counts are small whole numbers, and are passed over with no branch for each.
    const float* const stored = features.row(row);
    int others = 0;
    for (std::size_t j = 0; j < given.size(); ++j) {
        const float size = std::abs(stored[j]);
        others |= int(double(stored[j]) != given[j]) | int(size >= 0x1p23F) | int((size + 0x1p23F) - 0x1p23F != size);
    }
    for (std::size_t j = 0; others != 0 && j < given.size(); ++j)
        keepExact(row, j, given[j]);
}

Table sharingCopy(const std::shared_ptr<const Table>& table) {
    Table copy{table->selectRows(allIndices(table->points())),
               *table,
               table->rows,
               table->columns,
               table->exact,
               table->pointNoun,
               table->bits,
               table->cofactor,
               table->layouts};
    copy.notes = table->notes;
    if (table->features.rows() > 0 && table->features.columns() > 0)
        copy.features = Matrix::borrowing(table->features.values(), table->features.columns(), table);
    return copy;
}

void keepFeatures(Table& table, const std::vector<bool>& kept) {
    std::vector<Index> renumbered;
    std::vector<Coding> codings;
    for (std::size_t j = 0; j < kept.size(); ++j) {
        renumbered.push_back(Index(codings.size()));
        if (kept[j])
            codings.push_back(table.codings[j]);
    }
    Matrix features(table.features.rows(), codings.size());
    for (std::size_t i = 0; i < features.rows(); ++i)
        for (std::size_t j = 0; j < kept.size(); ++j)
            if (kept[j])
                features(i, renumbered[j]) = table.features(i, j);
    table.features = std::move(features);
    table.codings = std::move(codings);
    table.exact.keepColumns(kept);
    if (!table.sparse)
        return;
    SparseRows& sparse = *table.sparse;
    std::size_t count = 0;
    for (std::size_t i = 0, e = 0; i < sparse.size(); sparse.offsets[++i] = count) {
        for (; e < sparse.offsets[i + 1]; ++e) {
            if (kept[sparse.targets[e]]) {
                sparse.targets[count] = renumbered[sparse.targets[e]];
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
