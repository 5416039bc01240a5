#include "engine/embedding/forces/centrality.h"

#include "engine/base/core/parallel.h"
#include "engine/embedding/forces/leading_eigenvector.h"
#include "engine/embedding/plan/tuning.h"

#include <algorithm>
#include <cmath>
#include <span>

namespace driftmap {

namespace {

/// A number of shortest paths, which in a large grid is more than a double can count: fraction · 2^exponent.
class PathCount {
public:
    explicit PathCount(double count = 0) : fraction_(count) {}

    void operator+=(const PathCount& other) {
        const int exponent = std::max(exponent_, other.exponent_);
        fraction_ = inUnitsOf(exponent) + other.inUnitsOf(exponent);
        exponent_ = exponent;
        if (constexpr int step = 512; fraction_ > 0x1p512) {
            fraction_ = inUnitsOf(exponent_ + step);
            exponent_ += step;
        }
    }
    double operator/(const PathCount& whole) const { return inUnitsOf(whole.exponent_) / whole.fraction_; }

private:
    double inUnitsOf(int exponent) const {
        return exponent == exponent_ ? fraction_ : std::ldexp(fraction_, exponent_ - exponent);
    }

    double fraction_;
    int exponent_ = 0;
};

/// One breadth-first search of Brandes's algorithm.
struct ShortestPaths {
    std::vector<Index> order;
    std::vector<int> hops;
    std::vector<double> dependencies; ///< how many of the shortest paths from the source pass through each node

    ShortestPaths(const Graph& graph, Index source)
        : order{source}, hops(graph.size(), -1), dependencies(graph.size()) {
        std::vector<PathCount> paths(graph.size());
        hops[source] = 0;
        paths[source] = PathCount(1);
        const auto forEachFarther = [&](Index i, const auto& visit) {
            for (std::size_t e = graph.offsets[i]; e < graph.offsets[i + 1]; ++e)
                if (const Index j = graph.targets[e]; hops[j] < 0 || hops[j] == hops[i] + 1)
                    visit(j);
        };
        for (std::size_t next = 0; next < order.size(); ++next) {
            const Index i = order[next];
            forEachFarther(i, [&](Index j) {
                if (std::exchange(hops[j], hops[i] + 1) < 0)
                    order.push_back(j);
                paths[j] += paths[i];
            });
        }
        for (std::size_t next = order.size(); next-- > 1;) {
            const Index i = order[next];
            forEachFarther(i, [&](Index j) { dependencies[i] += paths[i] / paths[j] * (1 + dependencies[j]); });
        }
    }
};

} // namespace

std::size_t centralityPivots(const Graph& graph) {
    const auto affordable = std::size_t(tuning::centralityWork / double(graph.targets.size() + graph.size()));
    return std::min(graph.size(), std::max(affordable, tuning::fewestCentralityPivots));
}

std::vector<float> centralities(const Graph& graph, Centrality kind, const Progress& progress) {
    if (kind == Centrality::Degree)
        return graph.degrees();
    if (kind == Centrality::Eigenvector) {
        const std::vector<double> values = leadingEigenvector(graph, progress).values;
        return {values.begin(), values.end()};
    }
    const std::vector<Index> pivots = Random(0).sample(graph.size(), centralityPivots(graph));
    std::vector<double> sums(graph.size());
    std::vector<double> reached(graph.size());
    constexpr std::size_t together = 8;
    for (std::size_t first = 0; first < pivots.size(); first += together) {
        std::vector<std::optional<ShortestPaths>> searches(std::min(together, pivots.size() - first));
        parallelFor(
            searches.size(), 1, [&](std::size_t s, std::size_t) { searches[s].emplace(graph, pivots[first + s]); },
            progress.quiet());
        for (const std::optional<ShortestPaths>& search : searches) {
            for (const Index i : std::span(search->order).subspan(1)) {
                sums[i] += kind == Centrality::Closeness ? search->hops[i] : search->dependencies[i];
                ++reached[i];
            }
        }
    }
    std::vector<float> result(graph.size());
    for (std::size_t i = 0; i < result.size(); ++i)
        result[i] = float(kind == Centrality::Closeness ? reached[i] * reached[i] / std::max(sums[i], 1.0) : sums[i]);
    return result;
}

} // namespace driftmap
