// A balanced k-d tree over a layout, cut at medians.
#pragma once

#include "engine/base/core/progress.h"
#include "engine/base/kernels/slices.h"

namespace driftmap {

/// Its nodes are numbered: the points, padded to whole slices; the quads of four points; the slices of sixteen; and
/// the branches above those, parents first.
class Tree {
public:
    static constexpr Index quadSize = 4;

    struct Branch {
        std::array<Index, 2> children; ///< as nodes
        Index begin;                   ///< its slices
        Index end;
    };

    explicit Tree(const Layout& layout, const Progress& progress = {});

    /// Each node as one mass, at these positions, which need not be those that it was built from. Without `masses`,
    /// each point weighs 1.
    Buffer<Body> bodies(const PackedPoints& points, std::span<const float> masses) const;
    Buffer<Body> bodies(const Layout& layout, std::span<const float> masses) const {
        return bodies(PackedPoints(layout), masses);
    }
    /// Each node's mean squared distance of its points from their center.
    Buffer<float> spreads(std::span<const Body> bodies) const;

    const std::vector<Index>& order() const { return order_; }
    Index slices() const { return slices_; }
    Index firstQuad() const { return slices_ * Index{sliceWidth}; }
    Index firstSlice() const { return firstQuad() + firstQuad() / quadSize; }
    Index firstBranch() const { return firstSlice() + slices_; }
    Index root() const { return branches_.empty() ? firstSlice() : firstBranch(); }
    const Branch& branch(Index node) const { return branches_[node - firstBranch()]; }

    /// The first of a slice's or a branch's slices, and their end.
    std::pair<Index, Index> slicesOf(Index node) const {
        return node < firstBranch() ? std::pair(node - firstSlice(), node - firstSlice() + 1)
                                    : std::pair(branch(node).begin, branch(node).end);
    }
    /// The highest nodes that have at most so many slices, in their order.
    std::vector<Index> subtreesOf(Index mostSlices) const;

    /// Of any node but a point.
    template <typename List>
    void appendChildren(Index node, List& list) const {
        if (node >= firstBranch()) {
            list.push_back(branch(node).children[0]);
            list.push_back(branch(node).children[1]);
            return;
        }
        const Index first = node >= firstSlice() ? firstQuad() + 4 * (node - firstSlice()) : 4 * (node - firstQuad());
        for (Index part = 0; part < 4; ++part)
            list.push_back(first + part);
    }

private:
    Index addBranches(Index begin, Index end);
    /// Calls `leaves(begin, end)` for all slices, and `join(node)` for each branch after its children.
    template <typename Leaves, typename Join>
    void forEachUpward(const Leaves& leaves, const Join& join) const;

    Index slices_;
    std::vector<Index> order_;
    std::vector<Branch> branches_;
    std::vector<Index> parts_; // the subtrees that a thread takes at a time
};

} // namespace driftmap
