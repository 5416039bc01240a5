// Chooses the column that colors a map at first.
#pragma once

#include "engine/embedding/table/table.h"

namespace driftmap {

/// What a column's cells are like, in the rows that are no totals.
struct CellCensus {
    std::size_t rows = 0;
    std::size_t distinct = 0;
    std::string_view first;
    bool complete = true;

    CellCensus() = default;
    CellCensus(const Table& table, const Column& column);
    bool isUnique() const { return rows > 0 && distinct == rows; }
};

/// The one that the file declares or that comes from a file of labels, and else the one whose classes the features keep
/// apart best. Names decide between those that do about equally well. `census` has an entry for each column.
std::optional<std::size_t> chooseLabel(const Table& table, std::span<const CellCensus> census);

} // namespace driftmap
