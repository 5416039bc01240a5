#include "engine/embedding/init/broad_shape.h"

#include "engine/base/core/graph.h"
#include "engine/base/core/parallel.h"
#include "engine/base/core/statistics.h"
#include "engine/embedding/init/start.h"
#include "engine/embedding/plan/tuning.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <queue>

namespace driftmap {
namespace {

/// A row for each point, and a column for each landmark.
struct LandmarkDistances {
    std::vector<Index> landmarks;
    Matrix distances;
};

/// A length also under the angular metrics, whose own distance is the square of one.
float lengthOf(const Space& space, float ranked) {
    return space.rowSum() == RowSum::SquaredDifference ? std::sqrt(ranked) : ranked;
}

LandmarkDistances straightDistances(const Space& space, std::vector<Index> landmarks, const Progress& progress) {
    Matrix distances(space.rows().rows(), landmarks.size());
    const std::vector<Index> all = allIndices(distances.rows());
    for (std::size_t first = 0; first < landmarks.size(); first += Panels::width) {
        const auto some = std::span(landmarks).subspan(first, std::min(Panels::width, landmarks.size() - first));
        Matrix panel(Panels::width, space.rows().columns());
        Panels::pack(space.rows(), some, panel.row(0));
        constexpr std::size_t grain = 64;
        const auto measure = [&](std::size_t begin, std::size_t end) {
            std::array<float, grain * Panels::width> sums;
            sumAgainstPanel(space.rowSum(), space.rows(), std::span(all).subspan(begin, end - begin), panel.row(0),
                            sums.data());
            for (std::size_t i = begin; i < end; ++i)
                for (std::size_t l = 0; l < some.size(); ++l)
                    distances(i, first + l) = lengthOf(space, sums[(i - begin) * Panels::width + l]);
        };
        parallelFor(distances.rows(), grain, measure, progress.quiet());
    }
    return {std::move(landmarks), std::move(distances)};
}

/// Dijkstra's.
std::vector<float> pathLengthsFrom(const Graph& lengths, Index source) {
    std::vector<float> reached(lengths.size(), INFINITY);
    std::priority_queue<std::uint64_t, std::vector<std::uint64_t>, std::greater<>> queue;
    queue.push(keyOf(reached[source] = 0, source));
    while (!queue.empty()) {
        const auto i = Index(queue.top());
        const bool isCurrent = queue.top() == keyOf(reached[i], i);
        queue.pop();
        for (std::size_t e = lengths.offsets[i]; e < lengths.offsets[i + 1] && isCurrent; ++e)
            if (const float further = reached[i] + lengths.weights[e]; further < reached[lengths.targets[e]])
                queue.push(keyOf(reached[lengths.targets[e]] = further, lengths.targets[e]));
    }
    return reached;
}

Graph edgeLengths(const Space& space, const NeighborLists& lists) {
    constexpr std::size_t most = tuning::geodesicNeighbors;
    Buffer<float> lengths(lists.size() * most);
    parallelFor(lists.size(), grainFor(lists.size(), 512), [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i)
            for (std::size_t rank = 0; const Index j : lists.related(i, most))
                lengths[i * most + rank++] = lengthOf(space, space.rankingDistance(i, j));
    });
    return collectListsFrom(lists.size(), lists.size(), [&](std::size_t i, const auto& add) {
        for (std::size_t rank = 0; const Index j : lists.related(i, most)) {
            add(i, j, lengths[i * most + rank]);
            if (std::ranges::count(lists.related(j, most), i) == 0) // else it adds the way back itself
                add(j, i, lengths[i * most + rank]);
            ++rank;
        }
    });
}

LandmarkDistances geodesicDistances(const Graph& lengths, std::vector<Index> landmarks, const Progress& progress) {
    Matrix byLandmark(landmarks.size(), lengths.size());
    const auto walk = [&](std::size_t l, std::size_t) {
        std::ranges::copy(pathLengthsFrom(lengths, landmarks[l]), byLandmark.row(l));
    };
    parallelFor(landmarks.size(), 1, walk, progress);
    return {std::move(landmarks), byLandmark.transposed()};
}

/// How much the distances along the graph differ from the straight ones, on the scale of 1 − fit.
double bending(const Space& space, const LandmarkDistances& geodesic) {
    std::vector<float> along;
    std::vector<float> across;
    for (const std::size_t i : spreadRows(geodesic.distances.rows(), 500)) {
        for (std::size_t l = 0; l < geodesic.landmarks.size(); ++l) {
            along.push_back(geodesic.distances(i, l));
            across.push_back(space.rankingDistance(i, geodesic.landmarks[l]));
        }
    }
    return 1 - std::pow(rankCorrelation(along, across).value_or(1), 2);
}

/// Brandes and Pich's pivot MDS: the principal components of the squared distances, less each row's mean.
Layout pivotMds(const Matrix& distances, int dimensions, std::uint64_t seed) {
    Matrix squares(distances.rows(), distances.columns());
    parallelEach(squares.rows(), [&](std::size_t i) {
        const std::span row(squares.row(i), squares.columns());
        std::transform(distances.row(i), distances.row(i + 1), row.begin(),
                       [](float distance) { return distance * distance; });
        const float mean = std::accumulate(row.begin(), row.end(), 0.0F) / float(row.size());
        for (float& square : row)
            square -= mean;
    });
    return componentStart(fitPca(squares, std::size_t(dimensions), 4).apply(squares), dimensions, seed, true);
}

/// One step of SMACOF for one point: the mean over the landmarks of the position at the wished distance from each, in
/// the point's present direction.
Vector3 majorized(const Vector3& point, const Layout& landmarks, const float* wished) {
    const float* const xs = landmarks.axis(0);
    const float* const ys = landmarks.axis(1);
    const float* const zs = landmarks.axis(2);
    float x = 0;
    float y = 0;
    float z = 0;
#pragma omp simd reduction(+ : x, y, z)
    for (std::size_t l = 0; l < landmarks.size(); ++l) {
        const float dx = point[0] - xs[l];
        const float dy = point[1] - ys[l];
        const float dz = point[2] - zs[l];
        const float ratio = wished[l] / std::sqrt(dx * dx + dy * dy + dz * dz + 1e-12F);
        x += xs[l] + ratio * dx;
        y += ys[l] + ratio * dy;
        z += zs[l] + ratio * dz;
    }
    const auto count = float(landmarks.size());
    return {x / count, y / count, z / count};
}

/// By ranks, which a few outliers cannot make look good.
double fitOf(const Layout& layout, const LandmarkDistances& given) {
    constexpr std::size_t pairs = 4000;
    Random random(0);
    std::vector<float> inData;
    std::vector<float> inLayout;
    while (inData.size() < pairs) {
        const Index i = random.below(layout.size());
        const Index l = random.below(given.landmarks.size());
        inData.push_back(given.distances(i, l));
        inLayout.push_back(layout.squaredDistance(i, given.landmarks[l]));
    }
    return std::pow(std::max(0.0, rankCorrelation(inData, inLayout).value_or(0)), 2);
}

BroadShape shapeOf(LandmarkDistances given, int dimensions, std::uint64_t seed, const Progress& progress) {
    // The start has a radius of 1, so its points are about √2 apart.
    const std::span<float> all = given.distances.values();
    const auto sum = [all](std::size_t begin, std::size_t end) {
        return std::reduce(&all[begin], all.data() + end, 0.0);
    };
    const double mean = parallelSum(all.size(), 8192, sum) / double(all.size());
    parallelEach(all.size(), [all, mean](std::size_t at) {
        all[at] = mean > 0 ? float(std::min(all[at] / mean * std::numbers::sqrt2, 1e6)) : 0;
    });
    Layout layout = pivotMds(given.distances, dimensions, seed);

    Layout landmarks(given.landmarks.size(), 3);
    for (std::size_t l = 0; l < landmarks.size(); ++l)
        landmarks.set(l, layout.at(given.landmarks[l]));
    for (int step = 0; step < tuning::landmarkMajorizations; ++step) {
        const Layout before = landmarks;
        for (std::size_t l = 0; l < landmarks.size(); ++l)
            landmarks.set(l, majorized(before.at(l), before, given.distances.row(given.landmarks[l])));
    }
    const auto settle = [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) {
            Vector3 point = layout.at(i);
            for (int step = 0; step < tuning::pointMajorizations; ++step)
                point = majorized(point, landmarks, given.distances.row(i));
            layout.set(i, point);
        }
    };
    parallelFor(layout.size(), grainFor(layout.size(), 512), settle, progress);
    const double fit = fitOf(layout, given);
    return {givenStart(std::move(layout), seed), fit};
}

} // namespace

BroadShape findBroadShape(const Space& space, const NeighborLists& lists, int dimensions, std::uint64_t seed,
                          const Progress& progress) {
    Random random(seed, 7);
    const bool large = double(lists.size()) > tuning::largestWidened;
    const std::size_t landmarks = large ? tuning::straightLandmarksOfLargeData : tuning::straightLandmarks;
    BroadShape straight =
        shapeOf(straightDistances(space, random.sample(lists.size(), landmarks), progress.part(0, 0.3)), dimensions,
                seed, progress.part(0.3, 0.5));
    if (1 - straight.fit < tuning::negligibleMisfit)
        return straight;
    const Graph lengths = edgeLengths(space, lists);
    if (lengths.componentCount() > 1)
        return straight;
    if (large &&
        bending(space, geodesicDistances(lengths, Random(seed, 8).sample(lists.size(), tuning::bendingLandmarks),
                                         progress.quiet())) < tuning::leastBending * (1 - straight.fit))
        return straight;
    BroadShape unrolled = shapeOf(
        geodesicDistances(lengths, random.sample(lists.size(), tuning::geodesicLandmarks), progress.part(0.5, 0.9)),
        dimensions, seed, progress.part(0.9, 1));
    return 1 - unrolled.fit < tuning::mostGeodesicMisfit * (1 - straight.fit) ? unrolled : straight;
}

} // namespace driftmap
