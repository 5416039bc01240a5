// Finds most neighbors by putting each row into several cells, and the rest among the neighbors' neighbors.
#pragma once

#include "engine/base/core/buffer.h"
#include "engine/base/core/graph.h"
#include "engine/embedding/neighbors/join.h"

#include <functional>

namespace driftmap {

/// Which rows have been compared: those that share a cell, or a block of consecutive slots.
class Overlap {
public:
    /// `cells` has `fanOut` for each slot, nearest first. A block has more rows than a list is long.
    Overlap(std::vector<Index> cells, std::size_t fanOut, std::size_t cellCount, std::size_t listLength);

    /// Fills every list.
    void joinCells(const JoinInput& input, Shortlists& lists, const Progress& progress) const;

    /// Compares the rows that have a near neighbor in common, among the `breadth` nearest in either direction.
    /// Neighborhoods overlap, so the first of them find the most: the
    /// work goes in parts, and ends early once it `isEnough`.
    void joinNeighbors(const JoinInput& input, Shortlists& lists, std::size_t breadth,
                       const std::function<bool()>& isEnough, const Progress& progress) const;

private:
    std::size_t blockOf(Index slot) const { return std::min<std::size_t>(slot / Index(blockSize_), blocks_ - 1); }

    std::vector<Index> cells_;
    std::size_t fanOut_;
    std::size_t blockSize_;
    std::size_t blocks_;
    std::vector<std::size_t> starts_; // of each cell's members
    Buffer<Index> members_;
};

} // namespace driftmap
