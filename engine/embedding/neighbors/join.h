// Compares all pairs of some rows, by blocked products.
#pragma once

#include "engine/embedding/neighbors/shortlists.h"
#include "engine/embedding/neighbors/space.h"

namespace driftmap {

/// The rows that a search goes through. It numbers them by their slots in `order`.
struct JoinInput {
    const Space& space;
    std::span<const Index> order;
    const RoundedRows* rounded = nullptr; ///< if there are any, they are compared in place of the floats
    bool onlyRulesOut = false;            ///< the pairs that the bytes cannot rule out are measured in full

    ComparedRows compared() const {
        return rounded ? ComparedRows{rounded->records, RowSum::Rounded} : ComparedRows{space.rows(), space.rowSum()};
    }
};

/// Offers each pair of `members` to both of their lists. For one panel of members, `known` may have a bit for each
/// earlier member with which a member has been compared already.
void joinWithin(const JoinInput& input, std::span<const Index> members, Shortlists& lists,
                std::span<const std::uint32_t> known = {});

/// The same for each pair of one of `first` and one of `second`.
void joinBetween(const JoinInput& input, std::span<const Index> first, std::span<const Index> second,
                 Shortlists& lists);

} // namespace driftmap
