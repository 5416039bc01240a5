// What a row is known by, when the data changes under a map.
#pragma once

#include "engine/map/dataset/dataset.h"

namespace driftmap {

struct RowKey {
    std::string id;            ///< empty if the data has none
    std::uint64_t content = 0; ///< as rowHashes gives it

    auto operator<=>(const RowKey&) const = default; // NOLINT(modernize-use-nullptr): it sees the 0 of a <=> b != 0
};

/// For each row, a hash of what a map is made from: its features, or a node's neighbors. It is 0 where that is unknown,
/// as for the rows that a saved map has left in the data's file. Saved maps rely on it to stay as it is.
std::vector<std::uint64_t> rowHashes(const Dataset& data);

/// The rows of `earlier` and of `later` that are the same things.
struct RowMatch {
    static constexpr Index none = noPoint;

    std::vector<Index> successors;    ///< for each earlier row, a later one
    std::vector<bool> changed;        ///< for each later row, whether it has other values than it had
    std::vector<RowKey> keys;         ///< of the earlier rows, unless all have kept their numbers
    std::map<RowKey, Index> returned; ///< the later rows of the further keys that have one
    bool byId = false;                ///< as matchOtherRows has matched them
};

/// Matches by id, or else by content. Ids that only count the rows give way to the content and the labels, since they
/// change with the order. Equal rows are matched in their order. `further` keys are those of rows that `earlier` had
/// lost before.
///
/// The rows of a map that was saved without ids and hashes can be matched only by their numbers, and so only if the
/// later data `keepsNumbers`. Throws InputError otherwise.
RowMatch matchRows(const Dataset& earlier, const Dataset& later, std::span<const RowKey> further = {},
                   bool keepsNumbers = false);

/// For data whose columns may be quite different. Parts of one file have the same rows. Else they are matched by id if
/// both have ids, or by their order. Throws InputError if ids repeat or none is in both, or if the counts differ.
RowMatch matchOtherRows(const Dataset& earlier, const Dataset& later, std::span<const RowKey> further = {});

/// `later` with those of `earlier`'s `columns` that it lacks, as labels. Its points are yet to be chosen.
/// `successors` is as in RowMatch.
Dataset withColumnsOf(const Dataset& earlier, const std::vector<std::string>& columns, Dataset later,
                      std::span<const Index> successors);

/// Whether both are readings of the same bytes into the same rows.
bool haveSameRows(const Dataset& one, const Dataset& other);

} // namespace driftmap
