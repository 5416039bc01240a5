// Cuts the rows into small, compact cells, by k-means within k-means.
#pragma once

#include "engine/base/core/progress.h"
#include "engine/embedding/neighbors/rounded_rows.h"

namespace driftmap {

class CellTree {
public:
    static constexpr Index noCell = ~Index{0};

    /// Cells are compact in the Euclidean sense, whatever the sum.
    CellTree(ComparedRows rows, std::span<const Index> points, std::size_t cellSize, std::uint64_t seed,
             const Progress& progress = {});

    std::size_t cells() const { return starts_.size() - 1; }
    /// The points, cell after cell.
    const std::vector<Index>& order() const { return order_; }
    std::span<const Index> members(Index cell) const {
        return std::span(order_).subspan(starts_[cell], starts_[cell + 1] - starts_[cell]);
    }

    /// For each listed row its `count` nearest cells, nearest first, and padded with `noCell`. At each level above,
    /// only the `beam` nearest are looked into. It is quickest if rows that follow each other are near. They
    /// must be rounded if the tree's own were.
    std::vector<Index> nearestCells(ComparedRows rows, std::span<const Index> listed, std::size_t count,
                                    std::size_t beam, const Progress& progress = {}) const;

private:
    struct Node {
        Panels centers;       ///< of its children
        Index firstChild = 0; ///< in the next level
    };

    std::vector<std::vector<Node>> levels_;
    std::vector<Index> order_;
    std::vector<std::size_t> starts_;
};

} // namespace driftmap
