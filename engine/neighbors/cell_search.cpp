#include "engine/neighbors/cell_search.h"

#include "engine/core/parallel.h"
#include "engine/core/statistics.h"
#include "engine/neighbors/few_queries.h"
#include "engine/neighbors/overlap.h"
#include "engine/plan/tuning.h"

namespace driftmap {

namespace {

bool isReducible(const Space& space) {
    return space.isReduced() && space.rowSum() == RowSum::SquaredDifference;
}

/// The true neighbors of a few rows, by which a search judges itself.
struct Truth {
    std::vector<Index> queries;
    FewNeighbors found;
    std::size_t candidates = 0; ///< how many of the nearest in the components hold nearly all of them, or 0 if too many

    Truth(const Space& space, std::span<const Index> points, std::size_t k, std::uint64_t seed,
          const Progress& progress)
        : queries(Random(seed, 1).sample(points.size(), tuning::calibrationRows)) {
        for (Index& query : queries)
            query = points[query];
        const std::size_t most = isReducible(space) ? std::min(points.size() - 1, 4 * k + 16) : 0;
        found = scanForFew(space, queries, points, k, most, true, progress);
        std::vector<std::size_t> ranks;
        for (std::size_t q = 0; q < queries.size(); ++q)
            for (const Index neighbor : found.exact.of(q))
                ranks.push_back(
                    std::size_t(std::ranges::find(found.reduced.of(q), neighbor) - found.reduced.of(q).begin()) + 1);
        candidates = std::max(k, quantile(ranks, tuning::recallInComponents));
        candidates = candidates <= most ? candidates : 0;
    }

    /// The fewest cells for each row with which enough of them share one with their row.
    std::size_t fanOut(const CellTree& cells, const Matrix& rows) const {
        const auto most = tuning::widestFanOut;
        std::vector<Index> listed = queries;
        listed.insert(listed.end(), found.exact.indices.begin(), found.exact.indices.end());
        const std::vector<Index> nearest = cells.nearestCells(rows, listed, most, most);
        std::vector<std::size_t> needs;
        for (std::size_t pair = 0; pair < found.exact.indices.size(); ++pair) {
            const Index* const own = &nearest[pair / found.exact.k * most];
            const Index* const other = &nearest[(queries.size() + pair) * most];
            std::size_t need = 1;
            while (need < most && std::find_first_of(own, own + need, other, other + need) == own + need)
                ++need;
            needs.push_back(need);
        }
        return std::max<std::size_t>(2, quantile(needs, tuning::recallInCells));
    }

    /// The share of them that is in the lists.
    double recall(const Shortlists& lists, std::span<const Index> slotOf) const {
        double listed = 0;
        for (std::size_t q = 0; q < queries.size(); ++q)
            for (const Index neighbor : found.exact.of(q))
                for (std::size_t rank = 0; rank < lists.length(); ++rank)
                    listed += lists.candidate(slotOf[queries[q]], rank) == slotOf[neighbor] ? 1 : 0;
        return listed / double(found.exact.indices.size());
    }
};

/// The `k` nearest of each list, measured in full if they were estimated, and numbered by row.
NeighborLists listsByRow(const JoinInput& input, const Shortlists& found, std::size_t k, const Progress& progress) {
    const Space& space = input.space;
    NeighborLists lists(space.rows().rows(), k);
    const auto fill = [&](std::size_t begin, std::size_t end) {
        std::vector<Index> rows(found.length());
        std::vector<float> distances(found.length());
        std::vector<std::uint64_t> keys(found.length());
        for (auto slot = Index(begin); slot < end; ++slot) {
            const Index row = input.order[slot];
            for (std::size_t rank = 0; rank < rows.size(); ++rank) {
                rows[rank] = input.order[found.candidate(slot, rank)];
                distances[rank] = found.distance(slot, rank);
            }
            if (input.as == JoinInput::As::Estimate)
                sumAgainstRows(space.rowSum(), space.rows().row(row), space.rows(), rows, distances.data());
            for (Index rank = 0; rank < rows.size(); ++rank)
                keys[rank] = keyOf(distances[rank], rank);
            std::ranges::sort(keys);
            for (std::size_t rank = 0; rank < k; ++rank) {
                lists.indices[row * k + rank] = rows[Index(keys[rank])];
                lists.distances[row * k + rank] = distances[Index(keys[rank])];
            }
        }
    };
    parallelFor(found.size(), 1024, fill, progress);
    return lists;
}

NeighborLists searchApproximately(const Space& space, std::span<const Index> points, std::size_t k, std::uint64_t seed,
                                  NeighborIndex& index, const Progress& progress) {
    const Truth truth(space, points, k, seed, progress.part(0, 0.05));
    index.inComponents = truth.candidates > 0;
    const Matrix& rows = index.inComponents ? space.components() : space.rows();
    const CellTree& cells =
        index.cells.emplace(rows, points, std::max(tuning::cellSize, k), seed, progress.part(0.05, 0.15));
    const JoinInput input{space, index.inComponents ? JoinInput::As::Estimate : JoinInput::As::Full, cells.order()};
    const std::size_t fanOut = index.fanOut = truth.fanOut(cells, rows);

    Shortlists lists(points.size(), std::min(points.size() - 1, std::max({k, truth.candidates, tuning::shortestList})));
    {
        const Overlap overlap(cells.nearestCells(rows, cells.order(), fanOut, fanOut, progress.part(0.15, 0.35)),
                              fanOut, cells.cells(), lists.length());
        overlap.joinCells(input, lists, progress.part(0.35, 0.7));
        std::vector<Index> slotOf(space.rows().rows());
        for (Index slot = 0; slot < points.size(); ++slot)
            slotOf[cells.order()[slot]] = slot;
        const bool quick = points.size() * space.rows().columns() <= tuning::largestQuickSearch;
        const double enough = (quick ? tuning::enoughQuickRecall : tuning::enoughRecall) *
                              (index.inComponents ? tuning::recallInComponents : 1);
        for (int left = quick ? tuning::mostQuickRefinements : tuning::mostRefinements;
             left > 0 && truth.recall(lists, slotOf) < enough; --left) {
            overlap.joinNeighbors(input, lists, std::min(lists.length(), tuning::refinementBreadth),
                                  progress.part(0.7, 0.9).quiet());
        }
    }
    NeighborLists result = listsByRow(input, lists, k, progress.part(0.9, 1));
    return result;
}

/// A distance in the components is never above the true one. Whether that rules out enough rows to be worth it.
bool boundsAreTight(const Space& space, std::span<const Index> points, std::size_t k, const Progress& progress) {
    const std::size_t affordable = points.size() / 16;
    if (!isReducible(space) || affordable <= k)
        return false;
    std::vector<Index> queries;
    for (const std::size_t slot : spreadRows(points.size(), 32))
        queries.push_back(points[slot]);
    const FewNeighbors found = scanForFew(space, queries, points, k, affordable, false, progress);
    std::size_t tight = 0;
    for (std::size_t q = 1; q <= queries.size(); ++q)
        tight += found.reduced.distances[q * affordable - 1] > found.exact.distances[q * k - 1] ? 1 : 0;
    return 2 * tight > queries.size();
}

/// Near blocks go first, since the sooner the limits tighten, the fewer pairs pass them.
NeighborLists searchExactly(const Space& space, std::span<const Index> points, std::size_t k, std::uint64_t seed,
                            NeighborIndex& index, const Progress& progress) {
    constexpr std::size_t blockSize = 512;
    const bool bounded = boundsAreTight(space, points, k, progress.part(0, 0.05));
    const NeighborLists likely =
        bounded ? searchApproximately(space, points, k, seed, index, progress.part(0.05, 0.2)) : NeighborLists();
    index = {CellTree(space.isReduced() ? space.components() : space.rows(), points, tuning::cellSize * 4, seed,
                      progress.quiet()),
             space.isReduced(), 0};
    const JoinInput input{space, bounded ? JoinInput::As::Bound : JoinInput::As::Full, index.cells->order()};
    Shortlists lists(points.size(), k);
    constexpr float roundingMargin = 1.001F;
    for (Index slot = 0; bounded && slot < points.size(); ++slot)
        lists.setLimit(slot, likely.distances[(input.order[slot] + 1) * k - 1] * roundingMargin);
    const std::vector<Index> allSlots = allIndices(points.size());
    const std::size_t blocks = divideUp(points.size(), blockSize);
    const auto block = [&](std::size_t b) {
        return std::span(allSlots).subspan(b * blockSize, std::min(blockSize, allSlots.size() - b * blockSize));
    };
    const auto joinPair = [&](std::size_t pair, std::size_t) {
        const std::size_t first = pair % blocks;
        if (const std::size_t second = first + pair / blocks; second == first)
            joinWithin(input, block(first), lists);
        else if (second < blocks)
            joinBetween(input, block(first), block(second), lists);
    };
    parallelFor(blocks * blocks, 1, joinPair, progress.part(0.2, 1));
    return listsByRow(input, lists, k, progress.quiet());
}

} // namespace

NeighborLists searchCells(const Space& space, std::span<const Index> points, std::size_t k, bool exact,
                          std::uint64_t seed, NeighborIndex& index, const Progress& progress) {
    return (exact ? searchExactly : searchApproximately)(space, points, k, seed, index, progress);
}

} // namespace driftmap
