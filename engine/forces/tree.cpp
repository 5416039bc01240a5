#include "engine/forces/tree.h"

#include "engine/core/parallel.h"

namespace driftmap {

namespace {

template <int Dimensions>
class Builder {
public:
    Builder(const Layout& layout, std::span<const float> masses)
        : points_{Buffer<Point>(layout.size()), Buffer<Point>(layout.size())} {
        parallelFor(layout.size(), 8192, [&](std::size_t begin, std::size_t end) {
            for (std::size_t i = begin; i < end; ++i) {
                for (int d = 0; d < Dimensions; ++d)
                    points_[0][i].at[d] = layout.axis(d)[i];
                points_[0][i].number = Index(i);
                points_[0][i].mass = masses.empty() ? 1 : masses[i];
            }
        });
    }

    void build(Tree& tree, const Progress& progress) {
        tree.order.resize(points_[0].size());
        tree.cells.reserve(tree.order.size() / 3);
        tree.cells.push_back({.end = Index(tree.order.size())});
        std::vector<Counts> counts;
        for (std::size_t first = 0, depth = 0; first < tree.cells.size(); ++depth) {
            const std::size_t width = tree.cells.size() - first;
            counts.assign(width, {});
            const auto splitCells = [&](std::size_t begin, std::size_t end) {
                for (std::size_t c = begin; c < end; ++c)
                    split(tree.cells[first + c], depth, counts[c], tree.order);
            };
            parallelFor(width, divideUp(width, tree.order.size() < 4096 ? 1 : 32), splitCells, progress);
            for (const Counts& sizes : counts) {
                tree.cells[first].firstChild = Index(tree.cells.size());
                for (Index begin = tree.cells[first].begin; const Index size : sizes) {
                    if (size > 0)
                        tree.cells.push_back({.begin = begin, .end = begin + size});
                    begin += size;
                }
                tree.cells[first].children = Index(tree.cells.size()) - tree.cells[first].firstChild;
                ++first;
            }
        }
    }

private:
    struct Point {
        std::array<float, Dimensions> at;
        float mass;
        Index number;
    };
    using Counts = std::array<Index, std::size_t{1} << Dimensions>;

    /// Measures a cell, and returns the middle of its box.
    static Vector3 measure(Tree::Cell& cell, std::span<const Point> points) {
        auto low = points[0].at;
        auto high = low;
        std::array<double, Dimensions> sum{};
        double mass = 0;
        for (const Point& point : points) {
            mass += point.mass;
            for (int d = 0; d < Dimensions; ++d) {
                low[d] = std::min(low[d], point.at[d]);
                high[d] = std::max(high[d], point.at[d]);
                sum[d] += double(point.mass) * point.at[d];
            }
        }
        Vector3 middle{};
        cell.mass = float(mass);
        for (int d = 0; d < Dimensions; ++d) {
            cell.center[d] = float(sum[d] / mass);
            cell.squaredSide = std::max(cell.squaredSide, (high[d] - low[d]) * (high[d] - low[d]));
            middle[d] = (low[d] + high[d]) / 2;
        }
        return middle;
    }

    /// Sorts a cell's points by part into the other buffer, or writes them to `order` if it is a leaf.
    void split(Tree::Cell& cell, std::size_t depth, Counts& counts, std::vector<Index>& order) {
        const std::span<const Point> points(&points_[depth % 2][cell.begin], cell.size());
        const Vector3 middle = measure(cell, points);
        if (cell.size() <= Tree::leafSize || cell.squaredSide == 0 || depth == Tree::deepest) {
            std::ranges::transform(points, &order[cell.begin], &Point::number);
            return;
        }
        const auto partOf = [&](const Point& point) {
            unsigned part = 0;
            for (int d = 0; d < Dimensions; ++d)
                part |= unsigned(point.at[d] > middle[d]) << d;
            return part;
        };
        Counts next{};
        for (const Point& point : points)
            ++next[partOf(point)];
        counts = next;
        std::exclusive_scan(counts.begin(), counts.end(), next.begin(), cell.begin);
        Point* const sorted = points_[1 - depth % 2].data();
        for (const Point& point : points)
            sorted[next[partOf(point)]++] = point;
    }

    std::array<Buffer<Point>, 2> points_; // the levels take turns
};

} // namespace

Tree::Tree(const Layout& layout, std::span<const float> masses, const Progress& progress) {
    if (layout.dimensions() == 2)
        Builder<2>(layout, masses).build(*this, progress);
    else
        Builder<3>(layout, masses).build(*this, progress);
}

} // namespace driftmap
