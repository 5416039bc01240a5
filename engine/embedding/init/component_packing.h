// Keeps a graph's components in a strip under the largest.
#pragma once

#include "engine/base/core/graph.h"
#include "engine/base/core/layout.h"

namespace driftmap {

/// Nothing holds separate components together, so their repulsion would carry them off and dwarf the main one.
class ComponentPacking {
public:
    ComponentPacking(const Graph& graph, int dimensions);

    /// Moves each smaller component to its disc, and shrinks it if it has outgrown that. Discs scale with the largest.
    /// One that has fallen on a spot, as a clique does, counts as `leastRadius` wide.
    void apply(Layout& layout, float leastRadius = 1) const;

    bool isIdle() const { return components_.size() == 1; }
    /// For the same graph with point i called `slotOf[i]`.
    ComponentPacking renumbered(std::span<const Index> slotOf) const;

private:
    std::vector<std::vector<Index>> components_;
    Layout centers_;
    std::vector<float> radii_; // the largest's is 1
};

} // namespace driftmap
