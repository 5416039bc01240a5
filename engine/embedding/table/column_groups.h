// The columns that are listed and weighed as one, and the weights that names give them.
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

/// One for each column, or for each feature of an array without names. A column's own name overrules its group's.
/// Throws UsageError for an unknown name.
std::vector<double> columnWeights(const Table& table, const std::map<std::string, double>& chosen);

} // namespace driftmap
