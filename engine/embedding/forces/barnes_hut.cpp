#include "engine/embedding/forces/barnes_hut.h"

#include "engine/base/core/parallel.h"
#include "engine/embedding/plan/tuning.h"

namespace driftmap {

namespace {

constexpr Index slicesListedTogether = 32;

struct Box {
    Vector3 middle{};
    Vector3 half{};

    explicit Box(std::span<const Body> bodies) {
        Vector3 low = bodies[0].at;
        Vector3 high = low;
        for (const Body& body : bodies) {
            for (int d = 0; d < 3; ++d) {
                low[d] = std::min(low[d], body.at[d]);
                high[d] = std::max(high[d], body.at[d]);
            }
        }
        for (int d = 0; d < 3; ++d) {
            middle[d] = (low[d] + high[d]) / 2;
            half[d] = (high[d] - low[d]) / 2;
        }
    }

    float squaredDistanceTo(const Vector3& at) const {
        float sum = 0;
        for (int d = 0; d < 3; ++d) {
            const float beyond = std::abs(at[d] - middle[d]) - half[d];
            const float gap = (beyond + std::abs(beyond)) / 2;
            sum += gap * gap;
        }
        return sum;
    }
};

/// Goes down the tree toward some slices. What is far from all of them is settled once for all, and the rest is
/// handed down.
class Lister {
public:
    /// A node's side is taken as four standard deviations along one axis.
    Lister(const Tree& tree, std::span<const Body> bodies, std::span<const float> spreads, float squaredTheta,
           float flatness, int dimensions)
        : tree_(tree), bodies_(bodies), spreads_(spreads), reach_(squaredTheta * float(dimensions) / 16),
          flatness_(flatness) {}

    BarnesHut::Lists listFor(Index top) {
        lists_.firstSlice = slicesOf(top).first;
        for (Index node = tree_.root(); node != top;) {
            const auto [left, right] = tree_.branch(node).children;
            node = lists_.firstSlice < slicesOf(left).second ? left : right;
            open_.push_back(node == left ? right : left);
        }
        lists_.nodes.reserve(std::size_t{128} * slicesListedTogether);
        descend(top, 0);
        lists_.nodes.shrink_to_fit();
        return std::move(lists_);
    }

private:
    std::pair<Index, Index> slicesOf(Index node) const { return tree_.slicesOf(node); }

    float spread(Index node) const { return spreads_[node]; }

    /// The nodes of `open_` from `first` on are undecided for `target`.
    void descend(Index target, std::size_t first) {
        const auto [begin, end] = slicesOf(target);
        const Box box(bodies_.subspan(begin * sliceWidth, (end - begin) * sliceWidth));
        const bool isSlice = end - begin == 1;
        const std::size_t settled = far_.size();
        std::size_t kept = first;
        for (std::size_t next = first; next < open_.size(); ++next) {
            const Index node = open_[next];
            if (spread(node) <= reach_ * (box.squaredDistanceTo(bodies_[node].at) + flatness_)) {
                far_.push_back(node);
            } else if (!isSlice && (node < tree_.firstBranch() || spread(node) < 4 * spread(target))) {
                open_[kept++] = node;
            } else {
                tree_.appendChildren(node, node >= tree_.firstSlice() ? open_ : far_);
            }
        }
        if (isSlice) {
            lists_.nodes.insert(lists_.nodes.end(), far_.begin(), far_.end());
            lists_.offsets.push_back(Index(lists_.nodes.size()));
        }
        for (std::size_t side = 0; side < 2 && !isSlice; ++side) {
            open_.resize(2 * kept - first);
            std::copy_n(open_.data() + first, kept - first, open_.data() + kept);
            open_.push_back(tree_.branch(target).children[1 - side]);
            descend(tree_.branch(target).children[side], kept);
        }
        far_.resize(settled);
    }

    const Tree& tree_;
    std::span<const Body> bodies_;
    std::span<const float> spreads_;
    float reach_;
    float flatness_;
    BarnesHut::Lists lists_;
    Buffer<Index> far_;
    Buffer<Index> open_;
};

std::vector<std::size_t> watchedSlices(const Tree& tree) {
    return spreadRows(tree.slices(), 128);
}

/// A quick measure of a slice's squared size.
float spanOf(std::span<const Body> bodies, std::size_t slice) {
    const Body* const points = &bodies[slice * sliceWidth];
    return squaredDistance(points[0].at, points[15].at) + squaredDistance(points[5].at, points[10].at);
}

} // namespace

BarnesHut::BarnesHut(const Layout& layout, std::span<const float> masses, const PairLaw& law, double theta,
                     const Progress& progress)
    : tree_(layout, progress), slotOf_(layout.size()), dimensions_(layout.dimensions()),
      squaredTheta_(float(theta * theta)), flatness_(law.flatness()), tops_(tree_.subtreesOf(slicesListedTogether)) {
    parallelEach(slotOf_.size(), [this](std::size_t slot) { slotOf_[tree_.order()[slot]] = Index(slot); });
    const Buffer<Body> bodies = tree_.bodies(layout, masses);
    const Buffer<float> spreads = tree_.spreads(bodies);
    for (const std::size_t slice : watchedSlices(tree_))
        spans_.push_back(spanOf(bodies, slice));
    lists_.resize(theta < tuning::leastThetaForLists ? 0 : tops_.size());
    const auto list = [&](std::size_t t, std::size_t) {
        lists_[t] = Lister(tree_, bodies, spreads, squaredTheta_, flatness_, layout.dimensions()).listFor(tops_[t]);
    };
    parallelFor(lists_.size(), 1, list, progress);
}

bool BarnesHut::isOutgrown(std::span<const Body> bodies) const {
    const float negligible = tuning::negligibleSpan * squaredTheta_ * flatness_;

    std::size_t grown = 0;
    for (std::size_t number = 0; const std::size_t slice : watchedSlices(tree_))
        grown += spanOf(bodies, slice) > tuning::outgrownSpan * spans_[number++] + negligible ? 1 : 0;
    return double(grown) > tuning::outgrownShare * double(spans_.size());
}

PairSums BarnesHut::sum(const PairLaw& law, std::span<const Body> bodies, const Progress& progress) const {
    const Buffer<float> spreads = lists_.empty() ? tree_.spreads(bodies) : Buffer<float>();
    PairSums sums(slotOf_.size(), dimensions_);
    const auto add = [&](const Lists& lists) {
        sumBodies(law, bodies.data(), lists.offsets, lists.nodes.data(), lists.firstSlice, sums);
    };
    const auto addTops = [&](std::size_t begin, std::size_t end) {
        for (std::size_t t = begin; t < end; ++t)
            lists_.empty()
                ? add(Lister(tree_, bodies, spreads, squaredTheta_, flatness_, dimensions_).listFor(tops_[t]))
                : add(lists_[t]);
    };
    parallelFor(tops_.size(), lists_.empty() || tops_.size() < 512 ? 1 : 4, addTops, progress);
    return sums;
}

double BarnesHut::pairsPerPoint() const {
    double listed = 0;
    for (const Lists& lists : lists_)
        listed += double(lists.nodes.size());
    return sliceWidth + listed / tree_.slices();
}

} // namespace driftmap
