#include "engine/embedding/optimize/spacing.h"

#include "engine/embedding/init/packing.h"
#include "engine/embedding/plan/tuning.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

namespace driftmap {

namespace {

/// Nodes by the square of the plane that they are in. Squares may share a list.
class NodeGrid {
public:
    NodeGrid(std::size_t nodes, float side) : side_(side), heads_(std::bit_ceil(2 * nodes), none), next_(nodes) {}

    std::size_t listOf(const Vector3& at, int right = 0, int up = 0) const {
        return hashed(std::uint64_t(std::llrint(at[0] / side_) + right), std::uint64_t(std::llrint(at[1] / side_) + up)
                                                                             << 32) &
               (heads_.size() - 1);
    }
    std::size_t lists() const { return heads_.size(); }
    void add(Index node, const Vector3& at) { next_[node] = std::exchange(heads_[listOf(at)], node); }

    /// At most `most` from each square, until `visit` returns true.
    template <typename Visit>
    bool anyNear(const Vector3& at, std::size_t most, const Visit& visit) const {
        for (int square = 0; square < 9; ++square) {
            std::size_t left = most;
            for (Index node = heads_[listOf(at, square % 3 - 1, square / 3 - 1)]; node != none && left-- > 0;
                 node = next_[node])
                if (visit(node))
                    return true;
        }
        return false;
    }

private:
    static constexpr Index none = ~Index{0};
    float side_;
    std::vector<Index> heads_;
    std::vector<Index> next_;
};

/// The sets of nodes that lie on one spot: within a small share of their radius from the set's first node.
std::vector<std::vector<Index>> stacksOf(const Layout& layout, std::span<const float> radii, float side) {
    NodeGrid firsts(layout.size(), side);
    std::vector<std::vector<Index>> stacks(layout.size());
    for (Index i = 0; i < layout.size(); ++i) {
        Index own = i;
        firsts.anyNear(layout.at(i), 24, [&](Index first) {
            if (std::sqrt(layout.squaredDistance(i, first)) < tuning::stackedShare * radii[first])
                own = first;
            return own != i;
        });
        stacks[own].push_back(i);
        if (own == i)
            firsts.add(i, layout.at(i));
    }
    std::erase_if(stacks, [](const std::vector<Index>& stack) { return stack.size() < 3; });
    return stacks;
}

/// Pushes between pairs would spread a stack along the line of the first push. So a small one becomes a regular
/// polygon, in which no node hides an edge, and a larger one a disc.
void spreadStack(Layout& layout, std::span<const Index> stack, std::span<const float> radii) {
    const Vector3 center = layout.select(stack).centroid();
    const float gap = 2.1F * radii[std::ranges::max(stack, {}, [&](Index i) { return radii[i]; })];
    const float turn = 2 * std::numbers::pi_v<float> / float(stack.size());
    const float radius = gap / (2 * std::sin(turn / 2));
    for (std::size_t at = 0; at < stack.size(); ++at) {
        const float angle = turn * float(at);
        const Vector3 corner{center[0] + radius * std::cos(angle), center[1] + radius * std::sin(angle), center[2]};
        layout.set(stack[at], stack.size() <= tuning::largestPolygon ? corner : onSpiral(center, gap, at));
    }
}

/// Overlapping pairs push each other, which keeps a crowd's order. Returns how many did.
std::size_t relax(Layout& layout, std::span<const float> radii, float side) {
    NodeGrid grid(layout.size(), side);
    std::size_t overlaps = 0;
    for (Index i = 0; i < layout.size(); ++i) {
        grid.anyNear(layout.at(i), 24, [&](Index j) {
            const float wanted = radii[i] + radii[j];
            const float gap = std::sqrt(layout.squaredDistance(i, j));
            if (gap >= wanted)
                return false;
            ++overlaps;
            const Vector3 anyWay = onSpiral({}, 1 / std::sqrt(float(i)), i);
            for (int d = 0; d < layout.dimensions(); ++d) {
                const float push = (1.05F * wanted - gap) / 2 *
                                   (gap > 1e-3F * wanted ? (layout.axis(d)[i] - layout.axis(d)[j]) / gap : anyWay[d]);
                layout.axis(d)[i] += push;
                layout.axis(d)[j] -= push;
            }
            return false;
        });
        grid.add(i, layout.at(i));
    }
    return overlaps;
}

/// Each node in turn takes the nearest free position, so that no overlap is left.
void takeFreePositions(Layout& layout, std::span<const float> radii, float side, const Progress& progress) {
    std::vector<Index> order = allIndices(layout.size());
    std::ranges::stable_sort(order, std::greater(), [&](Index i) { return radii[i]; });
    NodeGrid grid(layout.size(), side);
    std::vector<std::size_t> searched(grid.lists()); // so that a great crowd does not search the same ground again
    for (const Index i : order) {
        progress.check();
        const Vector3 wished = layout.at(i);
        Vector3 at = wished;
        std::size_t& farthest = searched[grid.listOf(wished)];
        for (std::size_t step = farthest - std::min<std::size_t>(farthest, 200);
             grid.anyNear(at, SIZE_MAX,
                          [&](Index j) {
                              return squaredDistance(at, layout.at(j)) < (radii[i] + radii[j]) * (radii[i] + radii[j]);
                          });
             farthest = std::max(farthest, step))
            at = onSpiral(wished, radii[i], ++step);
        layout.set(i, at);
        grid.add(i, at);
    }
}

} // namespace

Layout withSpacedNodes(Layout layout, const Graph& graph, double factor, const Progress& progress) {
    using namespace tuning;
    float width = 1e-3F;
    for (const Vector3& axis : noRotation) {
        const auto [low, high] = layout.rangeAlong(axis);
        width = std::max(width, high - low);
    }
    const auto n = double(layout.size());
    const double room = factor * width * std::min(widestSpacing, spacingOfOne / std::sqrt(n)) *
                        std::min(1.0, std::pow(largestSpacedForView / n, 0.3));
    std::vector<float> radii = graph.degrees();
    const double mean = std::accumulate(radii.begin(), radii.end(), 0.0) / n;
    for (float& radius : radii)
        radius = float(std::max(room, 1e-6 * width) / 2 * std::clamp(std::sqrt(radius / mean), 0.7, 2.0));
    const float side = 2 * std::ranges::max(radii);
    for (const std::vector<Index>& stack : stacksOf(layout, radii, side))
        spreadStack(layout, stack, radii);
    for (int left = int(std::clamp(1e6 / n, 2.0, 100.0)); left > 0 && relax(layout, radii, side) > 0; --left)
        progress.check();
    takeFreePositions(layout, radii, side, progress);
    return layout;
}

} // namespace driftmap
