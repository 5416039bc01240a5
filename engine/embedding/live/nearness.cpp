#include "engine/embedding/live/nearness.h"

#include "engine/base/core/parallel.h"
#include "engine/embedding/quality/evaluator.h"

namespace driftmap {

namespace {

constexpr std::size_t neighborsShown = 15;

} // namespace

std::vector<std::pair<Index, float>> trueNeighbors(const Stages& stages, Index point, const Progress& progress) {
    if (stages.data()->graph)
        return heaviestEdges(*stages.affinities(), point);
    const NeighborLists lists =
        neighborsOf(*stages.space(), {&point, 1}, std::min(neighborsShown, stages.data()->points() - 1), progress);
    std::vector<std::pair<Index, float>> found;
    for (std::size_t rank = 0; rank < lists.related(0).size(); ++rank)
        found.emplace_back(lists.indices[rank], lists.distances[rank]);
    return found;
}

std::vector<double> distancesFrom(const Stages& stages, Index point, const Progress& progress) {
    std::vector<double> distances(stages.data()->points(), NAN);
    if (stages.data()->graph || stages.data()->neighbors) {
        std::vector<Index> reached{point};
        distances[point] = 0;
        for (std::size_t next = 0; next < reached.size(); ++next) {
            for (const Index j : stages.affinities()->targetsOf(reached[next])) {
                if (std::isnan(distances[j])) {
                    distances[j] = distances[reached[next]] + 1;
                    reached.push_back(j);
                }
            }
        }
        return distances;
    }
    const auto measure = [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i)
            distances[i] = stages.space()->distance(point, i);
    };
    parallelFor(distances.size(), 2048, measure, progress);
    return distances;
}

std::vector<float> recallByPoint(const Stages& stages, const Layout& layout, const Progress& progress) {
    stages.requireOneMap("Each point's recall");
    const NeighborLists near =
        nearestInMap(layout, allIndices(layout.size()), std::min(neighborsShown, layout.size() - 1), progress);
    std::vector<float> recalls(layout.size());
    const auto count = [&](std::size_t begin, std::size_t end) {
        std::vector<Index> truth;
        for (std::size_t i = begin; i < end; ++i) {
            truth.clear();
            if (stages.neighbors())
                truth.assign(stages.neighbors()->lists.related(i).begin(), stages.neighbors()->lists.related(i).end());
            else
                for (const auto& edge : heaviestEdges(*stages.affinities(), Index(i)))
                    truth.push_back(edge.first);
            truth.resize(std::min(truth.size(), near.k));
            recalls[i] = float(shareAmong(truth, near.of(i)));
        }
    };
    parallelFor(layout.size(), 2048, count, progress);
    return recalls;
}

std::vector<float> changeByPoint(const Layout& one, const Layout& other, const Progress& progress) {
    const std::vector<Index> all = allIndices(one.size());
    const std::size_t k = std::min(neighborsShown, one.size() - 1);
    const NeighborLists here = nearestInMap(one, all, k, progress);
    const NeighborLists there = nearestInMap(other, all, k, progress);
    std::vector<float> changes(all.size());
    std::ranges::transform(all, changes.begin(),
                           [&](Index i) { return float(1 - shareAmong(here.of(i), there.of(i))); });
    return changes;
}

double meanShift(const Layout& one, const Layout& other) {
    const Layout moved = laidOver(one, other);
    double sum = 0;
    for (std::size_t i = 0; i < one.size(); ++i)
        sum += std::sqrt(squaredDistance(moved.at(i), other.at(i)));
    return sum / double(one.size()) / other.radius();
}

} // namespace driftmap
