#include "engine/embedding/table/column_groups.h"

#include <algorithm>
#include <fmt/format.h>
#include <unordered_map>

namespace driftmap {
namespace {

constexpr std::size_t shortestSeries = 16;
constexpr std::size_t mostSingleFeatures = 200;

/// "px" for "px12", and "" for a wavelength such as "402.5". Nothing if the name does not end in a number.
std::optional<std::string> stemOfSeries(const std::string& name) {
    const std::size_t end = name.find_last_not_of("0123456789.") + 1;
    return end < name.size() ? std::optional(name.substr(0, end)) : std::nullopt;
}

std::vector<std::string> groupNames(const Table& table) {
    std::unordered_map<std::string, std::size_t> stems;
    for (const Column& column : table.columns)
        if (const auto stem = stemOfSeries(column.name); stem && column.role == Role::Feature && !table.genes)
            ++stems[*stem];
    std::vector<std::string> names;
    std::vector<std::size_t> singleFeatures;
    for (const Column& column : table.columns) {
        const std::optional<std::string> stem = stemOfSeries(column.name);
        if (column.role != Role::Feature) {
            names.push_back(column.name);
        } else if (!column.vector.empty()) {
            names.push_back(column.vector);
        } else if (stem && stems[*stem] >= shortestSeries) {
            names.push_back(*stem + '*');
        } else {
            singleFeatures.push_back(names.size());
            names.push_back(column.name);
        }
    }
    if (singleFeatures.size() > mostSingleFeatures)
        for (const std::size_t j : singleFeatures)
            names[j] = "*";
    return names;
}

} // namespace

std::vector<ColumnGroup> columnGroups(const Table& table) {
    std::vector<ColumnGroup> groups;
    std::unordered_map<std::string, std::size_t> numbers;
    for (Index j = 0; const std::string& name : groupNames(table)) {
        const auto [entry, isNew] = numbers.emplace(name, groups.size());
        if (isNew)
            groups.push_back({name, {}});
        groups[entry->second].columns.push_back(j++);
    }
    return groups;
}

std::vector<double> columnWeights(const Table& table, const std::map<std::string, double>& chosen) {
    std::vector<double> weights(table.columns.empty() ? table.codings.size() : 0, 1);
    for (const Column& column : table.columns)
        weights.push_back(column.entersByDefault() ? 1 : 0);
    if (chosen.empty())
        return weights;

    const std::vector<std::string> groups = groupNames(table);
    const Naming numbers;
    std::vector<std::string> names;
    std::set<std::string> used;
    for (std::size_t j = 0; j < weights.size(); ++j) {
        names.push_back(table.columns.empty() ? numbers.column(j) : table.columns[j].name);
        for (const std::string& name : {groups.empty() ? "*" : groups[j], names.back()}) {
            if (const auto found = chosen.find(name); found != chosen.end()) {
                weights[j] = found->second;
                used.insert(name);
            }
        }
    }
    for (const auto& [name, weight] : chosen)
        if (!used.contains(name))
            throw UsageError(
                fmt::format("There is no column {} to weigh. There are {}.", excerpt(name), listed(names, 12)));
    return weights;
}

} // namespace driftmap
