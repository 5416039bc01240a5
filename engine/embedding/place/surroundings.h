// A fixed map as a few masses, as it acts on one position in it.
#pragma once

#include "engine/embedding/forces/tree.h"

#include <span>
#include <vector>

namespace driftmap {

/// Points or groups of points, each with a weight.
struct WeightedPoints {
    Layout positions;
    std::vector<float> weights;
};

class Surroundings {
public:
    /// Without `masses`, each point weighs 1.
    Surroundings(const Layout& layout, std::span<const float> masses, const Progress& progress = {});

    /// About `count` nodes of a tree, which stand for all points: fine ones near `position`, and coarse ones far from
    /// it.
    WeightedPoints around(std::span<const float> position, std::size_t count) const;

private:
    Tree tree_;
    std::size_t axes_;
    std::vector<float> centers_; // node after node
    std::vector<float> masses_;
    std::vector<float> spreads_;
};

} // namespace driftmap
