// How unlike a map's rows a new row is.
#pragma once

#include "engine/embedding/neighbors/lists.h"

namespace driftmap {

/// A row's reach is its mean distance to its few nearest rows, copies aside. Its novelty is that reach over the most
/// that is usual among the map's own rows, so a row above 1 is unlike any of them.
class NoveltyScale {
public:
    NoveltyScale() = default;
    /// `own` are the neighbors of the map's rows among themselves.
    explicit NoveltyScale(const NeighborLists& own);

    /// For each of `lists`, which name rows of the map. A copy of one has 0, and a row without a neighbor infinity.
    std::vector<float> noveltiesOf(const NeighborLists& lists) const;

private:
    float usualReach_ = 0;
};

constexpr bool isUnlikeAny(float novelty) {
    return novelty > 1;
}

} // namespace driftmap
