// Repulsion with distant points summed as one.
#pragma once

#include "engine/embedding/forces/model.h"
#include "engine/embedding/forces/tree.h"

namespace driftmap {

/// A tree, and for each of its slices the nodes that act on it. Both serve for as long as the points keep roughly
/// their order, since only the nodes' centers are worked out anew for each sum.
class BarnesHut {
public:
    /// A node acts as one mass if its side is below `theta` times its distance, which a kernel that is flat nearby
    /// makes no less than its own width.
    BarnesHut(const Layout& layout, std::span<const float> masses, const PairLaw& law, double theta,
              const Progress& progress = {});

    /// The nodes that act on some consecutive slices.
    struct Lists {
        Index firstSlice = 0;
        std::vector<Index> offsets{0};
        Buffer<Index> nodes{};
    };

    const Tree& tree() const { return tree_; }
    /// Each point's slot in the tree's order.
    const std::vector<Index>& slotOf() const { return slotOf_; }
    /// In the order of the slices. None below `tuning::leastThetaForLists`.
    const std::vector<Lists>& lists() const { return lists_; }
    /// Whether the points have mixed or spread so much that the tree should be built again.
    bool isOutgrown(std::span<const Body> bodies) const;
    /// In the tree's order.
    PairSums sum(const PairLaw& law, std::span<const Body> bodies, const Progress& progress = {}) const;
    /// The pairs that a sum takes, for each point.
    double pairsPerPoint() const;

private:
    Tree tree_;
    std::vector<Index> slotOf_;
    int dimensions_;
    float squaredTheta_;
    float flatness_;
    std::vector<Index> tops_;  // the nodes whose slices are listed together
    std::vector<Lists> lists_; // none if they would be too long to keep
    std::vector<float> spans_; // of the slices, as they were built
};

} // namespace driftmap
