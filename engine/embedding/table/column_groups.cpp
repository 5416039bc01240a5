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

std::vector<const std::string*> namesThatApply(const Table& table, std::span<const std::string* const> given) {
    std::vector<const std::string*> applying(table.columns.empty() ? table.codings.size() : table.columns.size());
    if (given.empty())
        return applying;
    std::unordered_map<std::string_view, const std::string*> byText;
    for (const std::string* name : given)
        byText.emplace(*name, name);
    const std::vector<std::string> groups = groupNames(table);
    std::vector<std::string> names;
    std::set<const std::string*> used;
    for (std::size_t j = 0; j < applying.size(); ++j) {
        names.push_back(table.columns.empty() ? Naming().column(j) : table.columns[j].name);
        for (const std::string& name : {groups.empty() ? "*" : groups[j], names.back()})
            if (const auto found = byText.find(name); found != byText.end())
                used.insert(applying[j] = found->second);
    }
    for (const std::string* name : given)
        if (!used.contains(name))
            throw UsageError(fmt::format("There is no column {}. There are {}.", excerpt(*name), listed(names, 12)));
    return applying;
}

std::vector<double> columnWeights(const Table& table, const std::map<std::string, double>& chosen) {
    std::vector<double> weights;
    for (const std::optional<double>& weight : chosenByColumn(table, chosen))
        weights.push_back(
            weight.value_or(table.columns.empty() || table.columns[weights.size()].entersByDefault() ? 1 : 0));
    return weights;
}

} // namespace driftmap
