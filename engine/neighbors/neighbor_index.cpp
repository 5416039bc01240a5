#include "engine/neighbors/neighbor_index.h"

#include "engine/core/parallel.h"

namespace driftmap {

NeighborLists NeighborIndex::query(const Space& space, const Matrix& prepared, std::size_t k,
                                   const Progress& progress) const {
    const Matrix rows = space.arrange(prepared, progress.quiet());
    const std::size_t probes = 4 * fanOut * fanOut; // two rows' cells overlap sooner than one's reach the other
    const std::vector<Index> nearest = probes == 0 ? std::vector<Index>()
                                       : inComponents
                                           ? cells->nearestCells(space.pca().apply(rows, progress.quiet()),
                                                                 allIndices(rows.rows()), probes, 2 * fanOut)
                                           : cells->nearestCells(rows, allIndices(rows.rows()), probes, 2 * fanOut);
    const std::vector<Index> everyRow = allIndices(space.rows().rows());
    NeighborLists lists(rows.rows(), k);
    const auto answer = [&](std::size_t q, std::size_t) {
        std::vector<Index> near;
        for (const Index cell : std::span(nearest).subspan(q * probes, probes))
            if (cell != CellTree::noCell)
                std::ranges::copy(cells->members(cell), std::back_inserter(near));
        const std::span<const Index> candidates = near.size() < k ? everyRow : near;
        std::vector<float> distances(candidates.size());
        sumAgainstRows(space.rowSum(), rows.row(q), space.rows(), candidates, distances.data());
        NearestCandidates found(0, k); // one owner for all, so that a row's answer does not depend on its place
        for (std::size_t c = 0; c < candidates.size(); ++c)
            found.offer(distances[c], candidates[c]);
        lists.set(q, found);
    };
    parallelFor(rows.rows(), 1, answer, progress);
    for (float& distance : lists.distances)
        distance = space.trueDistance(distance);
    return lists;
}

} // namespace driftmap
