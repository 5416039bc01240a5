#include "engine/map/exports/copy_columns.h"

#include "engine/map/exports/coordinates.h"

namespace driftmap {
namespace {

using ColumnNames = std::vector<std::string>;

constexpr const char* ownPrefix = "driftmap_";

/// Names that belong together all get the prefix if one needs it.
ColumnNames familyOf(const std::string& name) {
    for (const ColumnNames& family : {ColumnNames{"x", "y", "z"}, ColumnNames{"cluster", "cluster_name"}})
        if (std::ranges::count(family, name) > 0)
            return family;
    return {name};
}

} // namespace

CopyColumns::CopyColumns(const Table& input) {
    for (const Column& column : input.columns)
        if (column.role != Role::Feature && !column.attached)
            kept_.insert(column.name);
    // Where an earlier copy put a column of this name, if it has one.
    const auto earlier = [&](const std::string& name) {
        const auto isPrefixed = [&](const std::string& each) { return kept_.contains(ownPrefix + each); };
        return std::ranges::any_of(familyOf(name), isPrefixed) ? ownPrefix + name : name;
    };
    const auto hasAll = [&](const ColumnNames& names) {
        return std::ranges::all_of(names, [&](const std::string& name) { return kept_.contains(earlier(name)); });
    };
    // Each of these is written whole or not at all, and every copy of a network has the first.
    const ColumnNames ofNetwork{"x", "y", "degree", "eigenvector", "closeness", "betweenness", "component"};
    const bool isCopy = input.graph ? hasAll(ofNetwork) : input.holdsOwnMap;
    for (ColumnNames names : {ofNetwork, ColumnNames{"cluster", "cluster_name"}, ColumnNames{"group", "misplaced"}}) {
        if (!isCopy || !hasAll(names) || (names == ofNetwork && !input.graph))
            continue;
        for (int axis = 2; names[0] == "x" && kept_.contains(earlier(axisName(axis))); ++axis)
            names.push_back(axisName(axis));
        for (const std::string& name : names)
            stale_.push_back(earlier(name));
    }
    for (const std::string& name : stale_)
        kept_.erase(name);
    kept_.insert(input.indexName);
}

std::string CopyColumns::freeName(const std::string& name) const {
    std::string prefix;
    while (std::ranges::any_of(familyOf(name), [&](const std::string& each) { return kept_.contains(prefix + each); }))
        prefix += ownPrefix;
    return prefix + name;
}

} // namespace driftmap
