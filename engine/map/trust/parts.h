// The points, divided into parts, and the links between those.
#pragma once

#include "engine/base/core/graph.h"

#include <map>

namespace driftmap {

struct Parts {
    std::vector<Index> of; ///< each point's part
    Graph members;         ///< each part's points, in random order, without the copies of rows
    /// For each part, the others that it has links to, and how many.
    std::vector<std::map<Index, std::size_t>> links;

    Parts(std::vector<Index> partOf, const Graph& pointLinks, std::uint64_t seed);

    std::size_t count() const { return members.size(); }
    std::size_t size(Index part) const { return members.edgeCount(part); }

    /// Whether two parts have more than a few stray links, beside what each has with its closest neighbor.
    bool touch(Index first, Index second) const;

    struct Contact {
        Index first;
        Index second;
        std::size_t links;
    };
    /// Each pair that has links, the closest-knit for its size first.
    std::vector<Contact> contacts() const;
};

} // namespace driftmap
