// What a change of data has done to the rows, and to their classes or clusters.
#pragma once

#include "engine/embedding/run/carry.h"
#include "engine/map/cells/classes.h"

namespace driftmap {

struct GroupFate {
    std::string name;
    std::size_t rows = 0;
    double moved = 0; ///< on average
    std::string fate; ///< such as "held", "split in 2" or "merged with cats"
};

/// By the later points. How far each has moved is the run's to know.
struct Movement {
    std::string earlierName;
    std::string laterName;
    int epoch = 0;
    std::string summary; ///< one sentence on how alike the two are
    std::shared_ptr<const Layout> before;
    Layout departed; ///< where the rows that are missing lay
    std::vector<bool> isNew;
    Graph lost;
    Graph gained;
    std::vector<GroupFate> groups;
    std::vector<Index> groupOf; ///< or noPoint
};

/// `before` and `after` are links in the two data sets, among the later points that have a group. `pieces` are clusters
/// of the later data. Only what the links bear out counts, since clusters alone differ by chance.
std::vector<GroupFate> fatesOf(const Classes& groups, const Graph& before, const Graph& after,
                               std::span<const Index> pieces, std::span<const float> moved);

/// The points whose move the data explains: most of their neighbors are others, and they lie elsewhere. Those that
/// have gone farthest come first. `before` lies on `now`.
std::vector<Index> largestMoves(const Layout& before, const Layout& now, std::span<const float> moved,
                                std::size_t most);

} // namespace driftmap
