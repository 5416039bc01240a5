// Which batch each point is in, by each of the columns whose effect is removed.
#pragma once

#include "engine/base/core/random.h"

#include <algorithm>
#include <span>
#include <vector>

namespace driftmap {

/// A level is one value of one column. The levels of all columns are numbered in one sequence.
struct Batches {
    static constexpr Index none = ~Index{0};

    std::size_t levels = 0;
    std::vector<std::vector<Index>> byColumn{}; ///< each point's level, or `none` if the column is to leave it as it is

    std::size_t points() const { return byColumn.front().size(); }
    /// At most one for each column.
    std::vector<Index> levelsOf(Index point) const {
        std::vector<Index> own;
        for (const std::vector<Index>& column : byColumn)
            if (column[point] != none)
                own.push_back(column[point]);
        return own;
    }
};

} // namespace driftmap
