#include "engine/embedding/prepare/cautions.h"

#include <array>
#include <fmt/format.h>
#include <fmt/ranges.h>

namespace driftmap {

namespace {

void findImbalance(PreparedData& data) {
    constexpr std::size_t manyColumns = 5;
    const auto largest = std::ranges::max_element(data.shares);
    const Column& column = data.source.table->columns[std::size_t(largest - data.shares.begin())];
    const bool alone = std::ranges::count_if(data.shares, [](double share) { return share > 0; }) == 1;
    if (alone && column.kind != ColumnKind::Text && !column.pictures && !data.model) {
        data.cautions.push_back({"only " + column.name + " counts"});
        data.notes.push_back(
            {fmt::format("The map rests on one feature alone, {}, so it can show no more than a sorted list does.",
                         column.name),
             {{"column-weight", "", "brings other columns in"}}});
    }
    if (alone || *largest <= 0.5 || data.featureCount() < manyColumns)
        return;
    const std::string clause =
        fmt::format("{} holds {:.0f}% of the distances", column.name, std::floor(100 * *largest));
    Message note(
        fmt::format("Of {}, {}, so the map mostly shows that.", counted(data.featureCount(), "feature"), clause),
        {removalOf({column.name})});
    if (!data.standardized && column.role == Role::Feature)
        note.remedies.push_back({"scale", "standard", "makes all count alike"});
    data.cautions.push_back({clause});
    data.notes.push_back(note);
}

/// For each of the rows, or none unless the label has a few classes, of which two have many rows.
std::vector<Index> fewClassesOf(const Column& label, std::span<const Index> rows) {
    constexpr std::size_t mostClasses = 12;
    std::map<std::string_view, Index> numbers;
    std::vector<Index> classes;
    std::vector<std::size_t> sizes(mostClasses + 1);
    for (const Index row : rows) {
        ++sizes[classes.emplace_back(numbers.emplace(label.cells[row], Index(numbers.size())).first->second)];
        if (numbers.size() > mostClasses)
            return {};
    }
    return std::ranges::count_if(sizes, [](std::size_t size) { return size >= 10; }) >= 2 ? classes
                                                                                          : std::vector<Index>();
}

/// The part of the values' variance that lies between their classes.
double explainedShare(std::span<const double> values, std::span<const Index> classes) {
    std::vector<std::array<double, 2>> sums(std::ranges::max(classes) + 1); // counts and values
    std::array<double, 3> all{};
    const auto first = std::ranges::find_if(values, [](double value) { return std::isfinite(value); });
    for (std::size_t i = 0; i < values.size(); ++i) {
        if (!std::isfinite(values[i]))
            continue;
        const double value = values[i] - *first;
        sums[classes[i]] = {sums[classes[i]][0] + 1, sums[classes[i]][1] + value};
        all = {all[0] + 1, all[1] + value, all[2] + value * value};
    }
    double between = -all[1] * all[1] / all[0];
    const double whole = all[2] + between;
    for (const auto& [count, sum] : sums)
        between += count > 0 ? sum * sum / count : 0;
    return whole > 0 && 2 * all[0] > double(values.size()) ? between / whole : 0;
}

/// A feature that a label explains almost wholly, where it explains the other features much less.
void findEchoes(PreparedData& data) {
    constexpr std::size_t mostColumns = 300;
    const Table& table = *data.source.table;
    const auto isLabel = [&](const Column& column) { return column.role == Role::Label; };
    if (table.columns.size() > mostColumns || data.oneUnit || table.sparse || data.featureCount() < 4 ||
        std::ranges::none_of(table.columns, isLabel))
        return;
    std::vector<Index> rows;
    for (const std::size_t i : spreadRows(data.points(), 1000))
        rows.push_back(data.source.rows[i]);
    std::vector<std::pair<std::string, std::vector<double>>> features;
    for (std::size_t j = 0; const Index column : data.featureColumns()) {
        if (data.weights[column] > 0) {
            std::vector<double>& values = features.emplace_back(table.columns[column].name, rows.size()).second;
            std::ranges::transform(rows, values.begin(), [&](Index row) {
                const double value = table.value(row, j);
                return std::ranges::count(data.treatments[column].gapCodes, value) > 0 ? NAN : value;
            });
        }
        ++j;
    }
    for (const Column& label : table.columns) {
        const std::vector<Index> classes = isLabel(label) ? fewClassesOf(label, rows) : std::vector<Index>();
        std::vector<std::string> echoes;
        std::vector<double> others;
        for (const auto& [name, values] : classes.empty() ? decltype(features)() : features) {
            if (const double share = explainedShare(values, classes); share > 0.9)
                echoes.push_back(name);
            else
                others.push_back(share);
        }
        if (echoes.empty() || echoes.size() > 3 || others.size() <= echoes.size() || std::ranges::max(others) > 0.6)
            continue;
        std::vector<std::string> brief(echoes.size());
        std::ranges::transform(echoes, brief.begin(), briefName);
        const std::string clause = fmt::format("{} merely {} {}", listed(brief, brief[0] == echoes[0] ? 3 : 1),
                                               echoes.size() == 1 ? "repeats" : "repeat", briefName(label.name));
        data.cautions.push_back({clause, echoes});
        data.notes.push_back({clause + ", and so draws its classes apart.", {removalOf(echoes)}});
        std::erase_if(features, [&](const auto& feature) { return std::ranges::count(echoes, feature.first) > 0; });
    }
}

} // namespace

Remedy removalOf(const std::vector<std::string>& columns) {
    return {"column-weight", fmt::format("{}=0", fmt::join(columns, "=0,")),
            columns.size() == 1 ? "takes it out" : "takes them out"};
}

void findCautions(PreparedData& data) {
    if (data.source.table->columns.empty())
        return;
    findImbalance(data);
    findEchoes(data);
}

} // namespace driftmap
