#include "engine/neighbors/neighbor_index.h"

#include "engine/core/parallel.h"

namespace driftmap {

namespace {

/// The members of the nearest cells: `probes` of them, or more if those hold fewer than `k`.
std::vector<Index> candidatesNear(const NeighborIndex& index, const float* point, std::size_t k) {
    std::vector<Index> cells = allIndices(index.members.size());
    std::vector<float> distances(cells.size());
    squaredDistancesTo(point, index.centers, cells, distances.data());
    std::ranges::stable_sort(cells, {}, [&](Index cell) { return distances[cell]; });
    std::vector<Index> candidates;
    for (std::size_t rank = 0; rank < cells.size() && (rank < index.probes || candidates.size() < k); ++rank)
        candidates.insert(candidates.end(), index.members[cells[rank]].begin(), index.members[cells[rank]].end());
    return candidates;
}

} // namespace

NeighborLists NeighborIndex::query(const Space& space, const Matrix& prepared, std::size_t k,
                                   const Progress& progress) const {
    const Matrix rows = space.arrange(prepared, progress.quiet());
    const Matrix components = space.pca().apply(rows, progress.quiet());
    const std::vector<Index> everyRow = allIndices(space.rows().rows());
    NeighborLists lists(rows.rows(), k);
    const auto answer = [&](std::size_t q, std::size_t) {
        const std::vector<Index> near = candidatesNear(*this, space.isReduced() ? components.row(q) : rows.row(q), k);
        NearestCandidates nearest(0, k); // one owner for all, so that a row's answer does not depend on its place
        for (const Index j : near.size() < k ? everyRow : near)
            nearest.offer(sumRows(space.rowSum(), rows.row(q), space.rows().row(j), rows.columns()), j);
        lists.set(q, nearest);
    };
    parallelFor(rows.rows(), 1, answer, progress);
    for (float& distance : lists.distances)
        distance = space.trueDistance(distance);
    return lists;
}

} // namespace driftmap
