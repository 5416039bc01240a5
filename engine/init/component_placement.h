// Keeps a graph's components in tidy places around the largest.
#pragma once

#include "engine/core/graph.h"
#include "engine/core/layout.h"

namespace driftmap {

/// Nothing holds separate components together, so their repulsion would carry them off and dwarf the main one.
class ComponentPlacement {
public:
    ComponentPlacement(const Graph& graph, int dimensions);

    /// Moves each smaller component to its disc, and shrinks it if it has outgrown that. Discs scale with the largest.
    void apply(Layout& layout) const;

    /// For the same graph with point i called `places[i]`.
    ComponentPlacement renumbered(std::span<const Index> places) const;

private:
    std::vector<std::vector<Index>> components_;
    std::vector<float> radii_; // the largest's is 1
    Layout centers_;
};

} // namespace driftmap
