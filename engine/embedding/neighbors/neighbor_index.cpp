#include "engine/embedding/neighbors/neighbor_index.h"

#include "engine/base/core/parallel.h"
#include "engine/embedding/neighbors/tree_search.h"
#include "engine/embedding/plan/tuning.h"

#include <algorithm>

namespace driftmap {

namespace {

/// All rows have one owner, so that ties fall the same way wherever a row stands among the queries.
NearestCandidates nearestOf(std::span<const Index> candidates, std::span<const float> distances, std::size_t k) {
    NearestCandidates found(0, k);
    for (std::size_t c = 0; c < candidates.size(); ++c)
        found.offer(distances[c], candidates[c]);
    found.finish();
    return found;
}

/// Measures the `fresh` rows, then the neighbors of the nearest, and so on until the nearest stay the same.
std::vector<Index> walkToNearest(ComparedRows rows, const NeighborLists& known, const float* query,
                                 std::vector<Index> fresh, std::size_t wanted) {
    enum Mark : char { Unseen, Measured, Followed };
    thread_local std::vector<Mark> scratch;
    std::vector<Mark>& marks = scratch;
    marks.resize(std::max(marks.size(), known.size()));
    std::vector<Index> seen;
    std::vector<float> distances;
    NearestCandidates nearest(0, wanted);
    while (!fresh.empty()) {
        distances.resize(fresh.size());
        sumAgainstRows(rows.sum, query, rows.rows, fresh, distances.data());
        for (std::size_t c = 0; c < fresh.size(); ++c) {
            nearest.offer(distances[c], fresh[c]);
            marks[fresh[c]] = Measured;
        }
        seen.insert(seen.end(), fresh.begin(), fresh.end());
        fresh.clear();
        nearest.finish();
        for (std::size_t rank = 0; rank < std::min(nearest.size(), tuning::queryBreadth); ++rank) {
            if (std::exchange(marks[nearest.index(rank)], Followed) == Followed)
                continue;
            for (const Index j : known.of(nearest.index(rank)).first(std::min(known.k, tuning::queryBreadth)))
                if (marks[j] == Unseen) {
                    marks[j] = Measured;
                    fresh.push_back(j);
                }
        }
    }
    for (const Index j : seen)
        marks[j] = Unseen;
    for (std::size_t rank = 0; rank < nearest.size(); ++rank)
        fresh.push_back(nearest.index(rank));
    return fresh;
}

} // namespace

NeighborLists NeighborIndex::query(const Space& space, const RoundedRows* rounded, const NeighborLists& known,
                                   const Matrix& prepared, std::size_t k, const Progress& progress) const {
    const FittedMetric& metric = space.metric();
    const Matrix rows = metric.arrange(prepared, progress.quiet());
    const bool ranksExactly = metric.rankingOfNewRows() == Ranking::Exact;
    if (ranksExactly && fanOut == 0 && rows.columns() <= mostTreeColumns) {
        NeighborLists lists = searchTreeForOthers(space.rows(), rows, space.rowSum(), k, progress);
        for (float& distance : lists.distances)
            distance = metric.trueDistance(distance);
        return lists;
    }

    const std::size_t probes = 2 * fanOut;
    const std::optional<RoundedRows> bytes =
        inBytes ? std::optional(space.round(rows, progress.quiet())) : std::nullopt;
    const ComparedRows floats{space.rows(), space.rowSum()};
    const ComparedRows asked = bytes ? ComparedRows{bytes->records, RowSum::Rounded} : ComparedRows{rows, floats.sum};
    std::vector<Index> order = allIndices(rows.rows());
    const std::vector<Index> nearest =
        probes == 0 ? std::vector<Index>() : cells->nearestCells(asked, order, probes, fanOut, progress.part(0, 0.2));
    if (probes > 0) // so that queries which follow each other find their candidates in the cache
        std::ranges::stable_sort(order, {}, [&](Index q) { return nearest[q * probes]; });

    // A walk that ranks only approximately brings back spare candidates, and the metric chooses among them.
    const std::size_t candidates = !ranksExactly ? 2 * k + 4 : k + (inBytes ? k / tuning::neighborsPerSpare : 0);
    NeighborLists lists(rows.rows(), k);
    const auto answer = [&](Index q) {
        std::vector<Index> near;
        for (const Index cell : std::span(nearest).subspan(q * probes, probes))
            if (cell != CellTree::noCell)
                std::ranges::copy(cells->members(cell), std::back_inserter(near));
        const auto measure = [&](std::span<const Index> some) {
            std::vector<float> distances(some.size());
            metric.measureCandidates(rows.row(q), space.rows(), some, distances.data());
            NearestCandidates found = nearestOf(some, distances, k);
            lists.set(q, found);
        };
        if (near.size() <= k) {
            measure(allIndices(space.rows().rows()));
        } else {
            if (bytes)
                measure(
                    walkToNearest({rounded->records, RowSum::Rounded}, known, bytes->records.row(q), near, candidates));
            if (!bytes || !bytes->resolves(q, lists.farthest(q)))
                measure(walkToNearest(floats, known, rows.row(q), near, candidates));
        }
        for (float& distance : std::span(lists.distances).subspan(q * k, k)) {
            distance = metric.trueDistance(distance);
            if (!ranksExactly && metric.isUnrelated(distance))
                distance = NeighborLists::unrelated;
        }
    };
    parallelFor(
        order.size(), 32,
        [&](std::size_t begin, std::size_t end) { std::for_each(order.data() + begin, order.data() + end, answer); },
        progress.part(0.2, 1));
    return lists;
}

} // namespace driftmap
