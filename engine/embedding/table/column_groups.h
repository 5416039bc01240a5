// The columns that are listed and weighed as one, and the values that names give them.
#pragma once

#include "engine/embedding/table/table.h"

namespace driftmap {

struct ColumnGroup {
    /// A single column's or a vector's own. A series has its stem and a star, such as "px*". In a very wide table, the
    /// features that are left are all in "*".
    std::string name;
    std::vector<Index> columns;
};

/// Every column is in one group. They are in the order of their first columns.
std::vector<ColumnGroup> columnGroups(const Table& table);

/// For each column, or each feature of an array without names, the given name that applies to it, or null. A column's
/// own name overrules its group's. Throws UsageError for an unknown name.
std::vector<const std::string*> namesThatApply(const Table& table, std::span<const std::string* const> given);

/// Likewise, the value that is chosen under that name.
template <typename Value>
std::vector<std::optional<Value>> chosenByColumn(const Table& table, const std::map<std::string, Value>& chosen) {
    std::vector<const std::string*> given;
    for (const auto& entry : chosen)
        given.push_back(&entry.first);
    std::vector<std::optional<Value>> values;
    for (const std::string* name : namesThatApply(table, given))
        values.push_back(name ? std::optional(chosen.at(*name)) : std::nullopt);
    return values;
}

/// Likewise, with 1 for a feature that is not named, and 0 for any other column.
std::vector<double> columnWeights(const Table& table, const std::map<std::string, double>& chosen);

} // namespace driftmap
