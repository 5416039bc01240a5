// A quadtree or octree over a layout.
#pragma once

#include "engine/core/layout.h"
#include "engine/core/progress.h"

namespace driftmap {

struct Tree {
    /// A cell is the box around its own points, and is cut at that box's middle, so empty space costs no levels.
    struct Cell {
        Vector3 center{}; ///< of mass
        float mass = 0;
        float squaredSide = 0; ///< of its longest side
        Index firstChild = 0;
        Index children = 0;
        Index begin = 0; ///< its points are [begin, end) of `order`
        Index end = 0;

        Index size() const { return end - begin; }
    };

    /// A cell with more points than this is a leaf only if they coincide, or as good as: the depth is bounded.
    static constexpr Index leafSize = 12;
    static constexpr int deepest = 40;

    std::vector<Cell> cells; ///< the root first, and a level at a time
    std::vector<Index> order;

    /// Without `masses`, each point weighs 1.
    explicit Tree(const Layout& layout, std::span<const float> masses = {}, const Progress& progress = {});
};

} // namespace driftmap
