#include "engine/neighbors/few_queries.h"

#include "engine/core/parallel.h"

namespace driftmap {

FewNeighbors scanForFew(const Space& space, std::span<const Index> queries, std::span<const Index> points,
                        std::size_t k, std::size_t reducedK, bool withResiduals, const Progress& progress) {
    // A distance in the components is never above the true one, so most rows are ruled out without being read.
    const bool bounded = space.isReduced() && space.rowSum() == RowSum::SquaredDifference;
    const Matrix& searched = bounded ? space.components() : space.rows();
    constexpr std::size_t block = 64;
    constexpr float roundingMargin = 1.001F;
    FewNeighbors result{{queries.size(), k}, {queries.size(), reducedK}};

    const auto scan = [&](std::size_t begin, std::size_t end) {
        const Panels panel(searched.selectRows(queries.subspan(begin, end - begin)));
        std::vector<NearestCandidates> exact;
        std::vector<NearestCandidates> reduced;
        std::vector<float> negatedLimits(panel.padded(), INFINITY);
        for (std::size_t q = begin; q < end; ++q) {
            exact.emplace_back(queries[q], k);
            reduced.emplace_back(queries[q], std::max<std::size_t>(reducedK, 1));
            negatedLimits[q - begin] = -INFINITY;
        }
        Matrix rows(block, searched.columns());
        std::vector<float> distances(block * panel.padded());
        std::vector<float> excess(panel.padded());
        std::vector<Index> hits(panel.padded());
        for (std::size_t first = 0; first < points.size(); first += block) {
            progress.check();
            const std::size_t count = std::min(block, points.size() - first);
            for (std::size_t r = 0; r < count; ++r)
                std::copy_n(searched.row(points[first + r]), searched.columns(), rows.row(r));
            sumAgainstPanels(space.rowSum(), rows.row(0), count, panel, distances.data());
            for (std::size_t r = 0; r < count; ++r) {
                const Index other = points[first + r];
                const float* distance = &distances[r * panel.padded()];
                std::copy_n(distance, excess.size(), excess.begin());
                for (const Index q :
                     std::span(hits).first(findAtMost(excess, negatedLimits.data(), 1, 0, hits.data()))) {
                    if (other == queries[begin + q])
                        continue;
                    if (distance[q] <= exact[q].limit() * roundingMargin)
                        exact[q].offer(space.rankingDistance(queries[begin + q], other), other);
                    reduced[q].offer(distance[q] + (withResiduals ? space.residual(other) : 0), other);
                    negatedLimits[q] = -std::max(exact[q].limit() * roundingMargin, reduced[q].limit());
                }
            }
        }
        for (std::size_t q = begin; q < end; ++q) {
            result.exact.set(q, exact[q - begin]);
            result.reduced.set(q, reduced[q - begin]);
        }
    };
    parallelFor(queries.size(), 2 * Panels::width, scan, progress);
    return result;
}

} // namespace driftmap
