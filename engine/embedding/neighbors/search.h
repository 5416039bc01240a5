// Finds the nearest neighbors in whichever way suits the data.
#pragma once

#include "engine/embedding/neighbors/lists.h"
#include "engine/embedding/neighbors/neighbor_index.h"
#include "engine/embedding/neighbors/space.h"
#include "engine/embedding/plan/plan.h"
#include <functional>

namespace driftmap {

struct Neighbors {
    NeighborLists lists;
    NeighborIndex index{};
    std::size_t duplicates = 0; ///< rows that repeat an earlier one
};

/// Longer lists would keep one kernel busy for so long that a display's driver might stop it.
constexpr std::size_t mostNeighborsElsewhere = 128;

/// The `k` nearest of each of `points` among them, by their ranking distances.
struct SearchTask {
    const Matrix& rows;
    std::span<const Index> points;
    RowSum sum;
    std::size_t k;
    bool exact = true;
    std::uint64_t seed = 0;
};

/// Searches on other hardware, or gives up.
using OtherSearch = std::function<std::optional<NeighborLists>(const SearchTask& task, const Progress& progress)>;

/// The count must be below the number of rows. Copies of a row are each other's nearest.
Neighbors findNeighbors(const Space& space, const NeighborPlan& plan, std::uint64_t seed, const Progress& progress = {},
                        const OtherSearch& elsewhere = {});

/// The same among the distinct rows alone, of dense data whose metric ranks exactly. A row that repeats an earlier one
/// lists only that one, at the distance 0. The count may be lowered, even to 0.
NeighborLists findDistinctNeighbors(const Space& space, const NeighborPlan& plan, const Progress& progress = {});

/// The exact neighbors of a few rows, listed in the order of `queries`.
NeighborLists neighborsOf(const Space& space, std::span<const Index> queries, std::size_t k,
                          const Progress& progress = {});

} // namespace driftmap
