#include "engine/embedding/neighbors/cell_search.h"

#include "engine/base/core/parallel.h"
#include "engine/base/core/statistics.h"
#include "engine/embedding/neighbors/few_queries.h"
#include "engine/embedding/neighbors/overlap.h"
#include "engine/embedding/plan/tuning.h"

namespace driftmap {

namespace {

/// The true neighbors of a few rows, by which a search judges itself.
struct Truth {
    std::vector<Index> queries;
    FewNeighbors found;

    Truth(const Space& space, const RoundedRows* rounded, std::span<const Index> points, std::size_t k,
          std::uint64_t seed, const Progress& progress)
        : queries(Random(seed, 1).sample(points.size(), tuning::calibrationRows)) {
        for (Index& query : queries)
            query = points[query];
        found = scanForFew(space, rounded, queries, points, k, progress);
    }

    /// Whether the bytes are fine enough for most rows.
    bool allows(const RoundedRows& rounded) const {
        double coarse = 0;
        for (std::size_t q = 0; q < queries.size(); ++q)
            coarse += rounded.resolves(queries[q], found.lists.farthest(q)) ? 0 : 1;
        return coarse <= tuning::mostUnresolvedShare * double(queries.size());
    }

    /// The fewest cells for each row with which enough of them share one with their row.
    std::size_t fanOut(const CellTree& cells, ComparedRows rows) const {
        const auto most = tuning::widestFanOut;
        std::vector<Index> listed = queries;
        listed.insert(listed.end(), found.lists.indices.begin(), found.lists.indices.end());
        const std::vector<Index> nearest = cells.nearestCells(rows, listed, most, most);
        std::vector<std::size_t> needs;
        for (std::size_t pair = 0; pair < found.lists.indices.size(); ++pair) {
            const Index* const own = &nearest[pair / found.lists.k * most];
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
            for (const Index neighbor : found.lists.of(q))
                for (std::size_t rank = 0; rank < lists.length(); ++rank)
                    listed += lists.candidate(slotOf[queries[q]], rank) == slotOf[neighbor] ? 1 : 0;
        return listed / double(found.lists.indices.size());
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
            if (input.rounded && !input.onlyRulesOut)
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
    parallelFor(found.size(), grainFor(found.size(), 1024), fill, progress);
    return lists;
}

/// Replaces a row's list by the nearest of that and of its list in `more`.
void mergeLists(NeighborLists& lists, const NeighborLists& more, Index row) {
    NearestCandidates nearest(row, lists.k);
    const std::span<const Index> known = lists.of(row);
    for (std::size_t rank = 0; rank < lists.k; ++rank)
        nearest.offer(lists.distances[row * lists.k + rank], known[rank]);
    for (std::size_t rank = 0; rank < more.k; ++rank)
        if (std::ranges::find(known, more.of(row)[rank]) == known.end())
            nearest.offer(more.distances[row * more.k + rank], more.of(row)[rank]);
    lists.set(row, nearest);
}

/// `rounded` is null if floats are to be compared.
NeighborLists searchOverlap(const Space& space, const RoundedRows* rounded, const Truth& truth,
                            std::span<const Index> points, std::uint64_t seed, NeighborIndex& index,
                            const Progress& progress) {
    const std::size_t k = truth.found.lists.k;
    JoinInput input{space, points, rounded};
    const ComparedRows rows = input.compared();
    const CellTree& cells =
        index.cells.emplace(rows, points, std::max(tuning::cellSize, k), seed, progress.part(0, 0.1));
    input.order = cells.order();
    index.inBytes = rounded != nullptr;
    const std::size_t fanOut = index.fanOut = truth.fanOut(cells, rows);
    const std::size_t wanted = k + (rounded ? k / tuning::neighborsPerSpare : 0);
    Shortlists lists(points.size(), std::min(points.size() - 1, std::max(wanted, tuning::shortestList)));
    {
        const Overlap overlap(cells.nearestCells(rows, cells.order(), fanOut, fanOut, progress.part(0.1, 0.3)), fanOut,
                              cells.cells(), lists.length());
        overlap.joinCells(input, lists, progress.part(0.3, 0.7));
        std::vector<Index> slotOf(space.rows().rows());
        for (Index slot = 0; slot < points.size(); ++slot)
            slotOf[cells.order()[slot]] = slot;
        const bool quick = points.size() * space.rows().columns() <= tuning::largestQuickSearch;
        const double enough = quick ? tuning::enoughQuickRecall : tuning::enoughRecall;
        const auto isEnough = [&] { return truth.recall(lists, slotOf) >= enough; };
        for (int left = quick ? tuning::mostQuickRefinements : tuning::mostRefinements; left > 0 && !isEnough();
             --left) {
            overlap.joinNeighbors(input, lists, std::min(lists.length(), tuning::refinementBreadth), isEnough,
                                  progress.part(0.7, 0.9).quiet());
        }
    }
    return listsByRow(input, lists, k, progress.part(0.9, 1));
}

/// A sample may miss a tight group. So the rows for which the bytes proved too coarse are searched again, among
/// themselves and in floats.
void searchUnresolved(const Space& space, const RoundedRows& rounded, std::span<const Index> points, std::uint64_t seed,
                      NeighborLists& lists, const Progress& progress) {
    std::vector<Index> unresolved;
    std::ranges::copy_if(points, std::back_inserter(unresolved),
                         [&](Index i) { return !rounded.resolves(i, lists.farthest(i)); });
    if (unresolved.size() <= lists.k)
        return;
    NeighborIndex unused;
    const Truth truth(space, nullptr, unresolved, lists.k, seed, progress);
    const NeighborLists finer = searchOverlap(space, nullptr, truth, unresolved, seed, unused, progress);
    for (const Index i : unresolved)
        mergeLists(lists, finer, i);
}

NeighborLists searchApproximately(const Space& space, std::span<const Index> points, std::size_t k, std::uint64_t seed,
                                  NeighborIndex& index, const Progress& progress) {
    std::shared_ptr<const RoundedRows> rounded = space.rounded(progress.quiet());
    const Truth truth(space, rounded.get(), points, k, seed, progress.part(0, 0.05));
    if (rounded && !truth.allows(*rounded))
        rounded.reset();
    NeighborLists lists = searchOverlap(space, rounded.get(), truth, points, seed, index, progress.part(0.05, 1));
    if (rounded)
        searchUnresolved(space, *rounded, points, seed, lists, progress.quiet());
    return lists;
}

/// Near blocks go first, since the sooner the limits tighten, the fewer pairs pass them.
NeighborLists searchExactly(const Space& space, std::span<const Index> points, std::size_t k, std::uint64_t seed,
                            NeighborIndex& index, const Progress& progress) {
    constexpr std::size_t blockSize = 512;
    std::shared_ptr<const RoundedRows> rounded = space.rounded(progress.quiet());
    NeighborLists likely; // whose distances are the first limits
    if (rounded) {
        const Truth truth(space, rounded.get(), points, k, seed, progress.part(0, 0.05));
        if (truth.found.measuredShare <= tuning::mostMeasuredShare)
            likely = searchOverlap(space, rounded.get(), truth, points, seed, index, progress.part(0.05, 0.2));
        else
            rounded.reset();
    }
    JoinInput input{space, points, rounded.get(), rounded != nullptr};
    index = {CellTree(input.compared(), points, tuning::cellSize * 4, seed, progress.quiet())};
    input.order = index.cells->order();
    Shortlists lists(points.size(), k);
    constexpr float roundingMargin = 1.001F;
    for (Index slot = 0; rounded && slot < points.size(); ++slot)
        lists.setLimit(slot, likely.farthest(input.order[slot]) * roundingMargin);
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
