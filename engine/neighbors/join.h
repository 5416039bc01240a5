// Compares all pairs of some rows, by blocked products.
#pragma once

#include "engine/neighbors/shortlists.h"
#include "engine/neighbors/space.h"

namespace driftmap {

/// The rows that a search goes through. It numbers them by their slots in `order`.
struct JoinInput {
    enum class As {
        Full,
        Estimate, ///< the components, with what they leave out as a bias
        Bound,    ///< the components, which only rule pairs out. The others are measured in full
    };

    const Space& space;
    As as;
    std::span<const Index> order;

    const Matrix& rows() const { return as == As::Full ? space.rows() : space.components(); }
    float bias(Index slot) const { return as == As::Estimate ? space.residual(order[slot]) : 0; }
};

/// Offers each pair of `members` to both of their lists.
void joinWithin(const JoinInput& input, std::span<const Index> members, Shortlists& lists);

/// The same for each pair of one of `first` and one of `second`.
void joinBetween(const JoinInput& input, std::span<const Index> first, std::span<const Index> second,
                 Shortlists& lists);

} // namespace driftmap
