#include "engine/forces/barnes_hut.h"

#include "engine/core/parallel.h"
#include "engine/forces/tree.h"

namespace driftmap {

namespace {

/// The largest cells that are small enough to share a walk.
std::vector<Index> walkingCells(const Tree& tree) {
    std::vector<Index> found;
    for (std::vector<Index> open{0}; !open.empty();) {
        const Index index = open.back();
        const Tree::Cell& cell = tree.cells[index];
        open.pop_back();
        if (cell.size() <= 2 * Group::capacity || cell.children == 0)
            found.push_back(index);
        else
            for (Index child = cell.children; child-- > 0;)
                open.push_back(cell.firstChild + child);
    }
    return found;
}

class Walker {
public:
    /// The layout and the masses are in the tree's order.
    Walker(const Tree& tree, const Layout& sorted, std::span<const float> pointMasses, double theta)
        : tree_(tree), sorted_(sorted), pointMasses_(pointMasses), squaredTheta_(float(theta * theta)) {}

    void sum(const PairLaw& law, Index index, PairSums& sums) {
        const Tree::Cell& cell = tree_.cells[index];
        collect(index);
        const bool heap = cell.size() > 2 * Group::capacity; // of points that coincide
        if (heap)
            add(cell.center, cell.mass * (1 - 1 / float(cell.size())));
        Sources listed(sorted_, masses_, 0, count_);
        listed.position = {axes_[0].data(), axes_[1].data(), axes_[2].data()};
        for (std::size_t first = cell.begin; first < cell.end; first += Group::capacity) {
            Group group(sorted_, first, std::min(Group::capacity, cell.end - first));
            addPairs(law, listed, group);
            for (std::size_t other = cell.begin; other < cell.end && !heap; other += Group::capacity) {
                Sources near(sorted_, pointMasses_, other, std::min(Group::capacity, cell.end - other));
                near.own = other == first;
                addPairs(law, near, group);
            }
            group.store(sums, first);
        }
    }

private:
    void add(const Vector3& at, float mass) {
        if (count_ == masses_.size())
            for (Buffer<float>* list : {&masses_, axes_.data(), &axes_[1], &axes_[2]})
                list->resize(2 * count_ + 512);
        for (int d = 0; d < 3; ++d)
            axes_[d][count_] = at[d];
        masses_[count_++] = mass;
    }

    /// Lists what acts on a cell from outside it.
    void collect(Index index) {
        const Tree::Cell& own = tree_.cells[index];
        Vector3 middle{};
        Vector3 half{};
        for (int d = 0; d < sorted_.dimensions(); ++d) {
            const auto [low, high] = std::ranges::minmax(std::span(sorted_.axis(d) + own.begin, own.size()));
            middle[d] = (low + high) / 2;
            half[d] = (high - low) / 2;
        }
        count_ = 0;
        open_.assign(index == 0 ? 0 : 1, 0);
        for (std::size_t next = 0; next < open_.size(); ++next) {
            const Tree::Cell& parent = tree_.cells[open_[next]];
            for (Index child = parent.firstChild; child < parent.firstChild + parent.children; ++child) {
                const Tree::Cell& cell = tree_.cells[child];
                Vector3 gap{};
                for (int d = 0; d < 3; ++d)
                    gap[d] = std::max(0.0F, std::abs(cell.center[d] - middle[d]) - half[d]);
                const bool holdsOwn = cell.begin <= own.begin && own.end <= cell.end;
                if (child == index)
                    continue;
                if (!holdsOwn && cell.squaredSide <= squaredTheta_ * squaredLength(gap))
                    add(cell.center, cell.mass);
                else if (cell.children > 0)
                    open_.push_back(child);
                else
                    for (Index i = cell.begin; i < cell.end; ++i)
                        add(sorted_.at(i), pointMasses_.empty() ? 1 : pointMasses_[i]);
            }
        }
    }

    const Tree& tree_;
    const Layout& sorted_;
    std::span<const float> pointMasses_;
    float squaredTheta_;
    std::vector<Index> open_;
    std::array<Buffer<float>, 3> axes_;
    Buffer<float> masses_;
    std::size_t count_ = 0;
};

} // namespace

PairSums barnesHutRepulsion(const ForceModel& model, const Layout& layout, double theta, const Progress& progress) {
    const Tree tree(layout, model.masses, progress);
    const std::vector<float> masses = model.massesOf(tree.order);
    const Layout sorted = layout.select(tree.order);
    const std::vector<Index> cells = walkingCells(tree);
    PairSums sums(layout.size(), layout.dimensions());
    const auto sumCells = [&](std::size_t begin, std::size_t end) {
        Walker walker(tree, sorted, masses, theta);
        for (std::size_t c = begin; c < end; ++c)
            walker.sum(model.objective.repulsion, cells[c], sums);
    };
    parallelFor(cells.size(), theta < 0.1 ? 1 : 16, sumCells, progress);
    sums = sums.select(placesIn(tree.order));
    model.weighByOwnMass(sums);
    return sums;
}

} // namespace driftmap
