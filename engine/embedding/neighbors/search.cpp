#include "engine/embedding/neighbors/search.h"

#include "engine/base/core/graph.h"
#include "engine/base/core/parallel.h"
#include "engine/embedding/neighbors/cell_search.h"
#include "engine/embedding/neighbors/few_queries.h"
#include "engine/embedding/neighbors/sparse_search.h"
#include "engine/embedding/neighbors/tree_search.h"
#include "engine/embedding/plan/tuning.h"

namespace driftmap {

namespace {

/// Rows grouped with their exact copies. Searching only one of each keeps heavy repetition from making it quadratic.
Graph groupCopies(const Space& space, const Progress& progress) {
    const Matrix& rows = space.rows();
    const Matrix& digest =
        rows.columns() >= tuning::fewestRoundedColumns ? space.components() : rows; // copies share it
    const auto bytes = [](const Matrix& of, std::size_t i) {
        return std::string_view(reinterpret_cast<const char*>(of.row(i)), of.columns() * sizeof(float));
    };
    Buffer<std::size_t> hashes(rows.rows());
    parallelEach(
        rows.rows(), [&](std::size_t i) { hashes[i] = std::hash<std::string_view>()(bytes(digest, i)); }, progress);
    const std::size_t buckets = std::bit_ceil(rows.rows() / 2 + 1);
    Graph alike = collectListsFrom(rows.rows(), buckets,
                                   [&](std::size_t i, const auto& add) { add(hashes[i] & (buckets - 1), i, 0); });
    Buffer<Index> firsts(rows.rows());
    parallelEach(buckets, [&](std::size_t bucket) {
        const std::span own(alike.targets.data() + alike.offsets[bucket], alike.edgeCount(bucket));
        std::ranges::sort(own, {}, [&](Index i) { return std::pair(hashes[i], i); });
        for (Index first = own.empty() ? 0 : own[0]; const Index i : own) {
            if (i != first && (hashes[i] != hashes[first] || bytes(rows, i) != bytes(rows, first)))
                first = i;
            firsts[i] = first;
        }
    });
    // The first of each set of copies lists them all, and the others list nothing.
    return collectListsFrom(rows.rows(), rows.rows(), [&](std::size_t i, const auto& add) { add(firsts[i], i, 0); });
}

/// Fills each row's list with its own copies and then with those of its distinct neighbors, drawing at random from a
/// set that is too large to fit.
NeighborLists spreadOverCopies(const NeighborLists& distinct, const Graph& copies, std::size_t k, std::uint64_t seed,
                               const Progress& progress) {
    NeighborLists lists(copies.size(), k);
    const auto fill = [&](Index first, Index row) {
        Random random(seed, row);
        Index* indices = &lists.indices[row * k];
        for (std::size_t rank = 0, filled = 0; filled < k; ++rank) {
            const Index source = rank == 0 ? first : distinct.of(first)[rank - 1];
            const std::span set(&copies.targets[copies.offsets[source]], copies.edgeCount(source));
            const std::size_t start = filled;
            const bool fits = set.size() - (rank == 0 ? 1 : 0) <= k - filled;
            for (std::size_t next = 0; fits ? next < set.size() : filled < k; ++next) {
                const Index other = set[fits ? next : random.below(set.size())];
                if (other != row && (fits || std::find(indices + start, indices + filled, other) == indices + filled))
                    indices[filled++] = other;
            }
            const float distance = rank == 0 ? 0 : distinct.distances[first * distinct.k + rank - 1];
            std::fill_n(lists.distances.data() + row * k + start, filled - start, distance);
        }
    };
    const auto fillSets = [&](std::size_t begin, std::size_t end) {
        for (std::size_t first = begin; first < end; ++first)
            for (std::size_t e = copies.offsets[first]; e < copies.offsets[first + 1]; ++e)
                fill(Index(first), copies.targets[e]);
    };
    parallelFor(copies.size(), grainFor(copies.size(), 1024), fillSets, progress);
    return lists;
}

/// Measures each query against the rows that `candidatesOf(query)` lists.
template <typename Candidates>
NeighborLists measureOneByOne(const Space& space, std::span<const Index> queries, std::size_t k,
                              const Candidates& candidatesOf, const Progress& progress) {
    NeighborLists lists(queries.size(), k);
    const auto scan = [&](std::size_t q, std::size_t) {
        NearestCandidates nearest(queries[q], k);
        for (const Index j : candidatesOf(queries[q]))
            if (j != queries[q])
                nearest.offer(space.distance(queries[q], j), j);
        lists.set(q, nearest);
        for (float& distance : std::span(lists.distances).subspan(q * k, k))
            if (space.metric().isUnrelated(distance))
                distance = NeighborLists::unrelated;
    };
    parallelFor(queries.size(), 1, scan, progress);
    return lists;
}

void toTrueDistances(const Space& space, NeighborLists& lists) {
    parallelEach(lists.distances.size(),
                 [&](std::size_t e) { lists.distances[e] = space.metric().trueDistance(lists.distances[e]); });
}

/// Only the first of each set of copies gets a list, of ranking distances.
Neighbors searchDistinct(const Space& space, const Graph& copies, const NeighborPlan& plan, std::uint64_t seed,
                         const Progress& progress, const OtherSearch& elsewhere) {
    const std::size_t k = plan.count;
    std::vector<Index> distinct;
    for (Index i = 0; i < copies.size(); ++i)
        if (copies.edgeCount(i) > 0)
            distinct.push_back(i);

    const std::size_t columns = space.rows().columns();
    const double work = std::pow(double(distinct.size()), 2) * double(columns + 16);
    const bool exact = work <= plan.exactWork;
    const std::size_t distinctK = std::min(k, distinct.size() - 1);
    NeighborLists lists;
    NeighborIndex index;
    // With more columns, a tree serves only where an exact search is asked for and all pairs are too many.
    const std::size_t treeColumns =
        exact && work > tuning::quickExactWork ? mostTreeColumns : tuning::mostQuickTreeColumns;
    if (distinctK > 0 && plan.exactWork > 0 && columns <= treeColumns)
        lists = searchTree(space.rows(), distinct, space.rowSum(), distinctK, progress.part(0.03, 1));
    else if (auto found = elsewhere && distinctK > 0 && distinctK <= mostNeighborsElsewhere
                              ? elsewhere({space.rows(), distinct, space.rowSum(), distinctK, exact, seed},
                                          progress.part(0.03, 1))
                              : std::nullopt)
        lists = std::move(*found);
    else if (distinctK > 0)
        lists = searchCells(space, distinct, distinctK, exact, seed, index, progress.part(0.03, 1));
    return {std::move(lists), std::move(index), copies.size() - distinct.size()};
}

Neighbors searchRows(const Space& space, const NeighborPlan& plan, std::uint64_t seed, const Progress& progress,
                     const OtherSearch& elsewhere) {
    const Graph copies = groupCopies(space, progress.part(0, 0.03));
    Neighbors found = searchDistinct(space, copies, plan, seed, progress, elsewhere);
    if (found.duplicates > 0)
        found.lists = spreadOverCopies(found.lists, copies, plan.count, seed, progress.quiet());
    toTrueDistances(space, found.lists);
    return found;
}

} // namespace

NeighborLists findDistinctNeighbors(const Space& space, const NeighborPlan& plan, const Progress& progress) {
    const Graph copies = groupCopies(space, progress.part(0, 0.03));
    NeighborLists lists = searchDistinct(space, copies, plan, 0, progress, {}).lists;
    for (Index first = 0; first < copies.size() && lists.k > 0; ++first) {
        for (const Index copy : copies.targetsOf(first)) {
            if (copy == first)
                continue;
            std::fill_n(&lists.indices[copy * lists.k], lists.k, first);
            std::fill_n(&lists.distances[copy * lists.k], lists.k, 0.0F);
        }
    }
    toTrueDistances(space, lists);
    return lists;
}

Neighbors findNeighbors(const Space& space, const NeighborPlan& plan, std::uint64_t seed, const Progress& progress,
                        const OtherSearch& elsewhere) {
    if (const SparseSpace* sparse = space.sparse()) {
        const bool exact = workOfExactSearch(*sparse) <= plan.exactWork;
        return {searchSparse(*sparse, plan.count, exact, progress), {.cutsPostings = !exact}, sparse->duplicates()};
    }
    const FittedMetric& metric = space.metric();
    if (metric.ranking() == Ranking::Exact)
        return searchRows(space, plan, seed, progress, elsewhere);

    const std::vector<Index> all = allIndices(space.rows().rows());
    const double workOfAllPairs = std::pow(double(all.size()), 2) * metric.workPerPair(space.rows());
    if (metric.ranking() == Ranking::None || workOfAllPairs <= plan.exactWork)
        return {neighborsOf(space, all, plan.count, progress)};

    // The ranking proposes more candidates than are needed, and the metric chooses among them.
    const std::size_t candidates = std::min(all.size() - 1, 2 * plan.count + 16);
    Neighbors found = searchRows(space, {candidates, plan.exactWork}, seed, progress, elsewhere);
    found.lists = measureOneByOne(
        space, all, plan.count, [&](Index i) { return found.lists.of(i); }, progress.quiet());
    return found;
}

NeighborLists neighborsOf(const Space& space, std::span<const Index> queries, std::size_t k, const Progress& progress) {
    if (space.sparse())
        return searchSparseFor(*space.sparse(), queries, k, progress);
    if (space.metric().ranking() != Ranking::Exact) {
        const std::vector<Index> all = allIndices(space.rows().rows());
        return measureOneByOne(
            space, queries, k, [&](Index) { return std::span(all); }, progress);
    }
    NeighborLists lists =
        scanForFew(space, space.rounded(progress.quiet()).get(), queries, allIndices(space.rows().rows()), k, progress)
            .lists;
    toTrueDistances(space, lists);
    return lists;
}

} // namespace driftmap
