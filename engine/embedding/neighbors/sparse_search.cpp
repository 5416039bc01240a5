#include "engine/embedding/neighbors/sparse_search.h"

#include "engine/base/core/parallel.h"
#include "engine/embedding/plan/tuning.h"

namespace driftmap {

namespace {

/// Searches for one row after another. Its tables are as long as the data, so each thread keeps its own.
class SparseQuery {
public:
    /// `own` says that `rows` are the space's, so that row `i` is no candidate.
    SparseQuery(const SparseSpace& space, const SparseRows& rows, Index i, bool own, std::size_t k)
        : space_(space), data_(space.rows()), columns_(rows.targets.data() + rows.offsets[i], rows.edgeCount(i)),
          values_(rows.weights.data() + rows.offsets[i], rows.edgeCount(i)), summary_(space.summarize(rows, i)),
          owner_(own ? i : 0), k_(k), nearest_(owner_, k), tables_(tablesOfThread()) {
        tables_.values.resize(std::max(tables_.values.size(), space.postings().size()));
        tables_.overlaps.resize(std::max(tables_.overlaps.size(), data_.size()));
        tables_.marks.resize(tables_.overlaps.size());
        tables_.marked.resize(tables_.overlaps.size() + 1);
        for (std::size_t e = 0; e < columns_.size(); ++e)
            tables_.values[columns_[e]] = values_[e];
        if (own)
            mark(i, Measured);
    }
    SparseQuery(const SparseQuery&) = delete;
    SparseQuery& operator=(const SparseQuery&) = delete;
    ~SparseQuery() {
        for (const Index column : columns_)
            tables_.values[column] = 0;
        for (const Index j : marked()) {
            tables_.marks[j] = Unseen;
            tables_.overlaps[j] = 0;
        }
    }

    /// Finds at least `k` candidates. Returns whether it walked all lists to their ends, and so has the true neighbors.
    bool walkPostings(bool exact) {
        const Graph& postings = space_.postings();
        const std::size_t depth = exact ? data_.size() : affordableDepth();
        bool complete = true;
        for (std::size_t c = 0; c < columns_.size(); ++c) {
            const std::size_t begin = postings.offsets[columns_[c]];
            const std::size_t end = begin + std::min(depth, postings.edgeCount(columns_[c]));
            complete = complete && postings.edgeCount(columns_[c]) <= depth;
            for (std::size_t e = begin; e < end; ++e) {
                const Index j = postings.targets[e];
                tables_.overlaps[j] += space_.overlapOf(values_[c], postings.weights[e]);
                mark(j, Met);
            }
        }
        NearestCandidates promising(owner_, complete ? k_ : tuning::sparseCandidatesPerNeighbor * (k_ + 8));
        for (const Index j : marked())
            if (tables_.marks[j] == Met)
                promising.offer(space_.distance(summary_, space_.summary(j), tables_.overlaps[j]), j);
        promising.trim();
        for (std::size_t rank = 0; rank < promising.size(); ++rank)
            measure(promising.index(rank));

        // Rows that were not met may be nearer still, or are needed to fill the list.
        std::size_t wanted = space_.linksDisjointRows() ? k_ : k_ - std::min(k_, promising.size());
        for (std::size_t rank = 0; rank < data_.size() && wanted > 0; ++rank) {
            if (const Index j = space_.nearestIfDisjoint(summary_, rank); tables_.marks[j] == Unseen) {
                measure(j);
                --wanted;
            }
        }
        return complete;
    }

    /// Takes a candidate whose distance is known.
    void offer(Index j, float distance) {
        if (tables_.marks[j] == Measured)
            return;
        mark(j, Measured);
        nearest_.offer(distance, j);
    }

    void measure(Index j) {
        if (tables_.marks[j] == Measured)
            return;
        double overlap = 0;
        bool linked = space_.linksDisjointRows();
        for (std::size_t e = data_.offsets[j]; e < data_.offsets[j + 1]; ++e) {
            if (const float value = tables_.values[data_.targets[e]]; value != 0) {
                overlap += space_.overlapOf(value, data_.weights[e]);
                linked = true;
            }
        }
        offer(j, linked ? space_.distance(summary_, space_.summary(j), overlap) : NeighborLists::unrelated);
    }

    /// Measures the `known` neighbors of the nearest so far.
    void followNeighbors(const NeighborLists& known) {
        nearest_.finish();
        std::vector<Index> followed;
        for (std::size_t rank = 0; rank < std::min(nearest_.size(), tuning::refinementBreadth); ++rank)
            if (nearest_.rankingDistance(rank) < NeighborLists::unrelated)
                followed.push_back(nearest_.index(rank));
        for (const Index between : followed)
            for (const Index j : known.related(between, tuning::refinementBreadth))
                measure(j);
    }

    NearestCandidates& nearest() { return nearest_; }

private:
    enum Mark : std::uint8_t { Unseen, Met, Measured };
    /// All zero between queries, but for `marked`.
    struct Tables {
        std::vector<float> values; // the query's, by column
        std::vector<double> overlaps;
        std::vector<Mark> marks;
        std::vector<Index> marked;
    };
    static Tables& tablesOfThread() {
        thread_local Tables tables;
        return tables;
    }

    std::span<const Index> marked() const { return std::span(tables_.marked).first(markedCount_); }
    void mark(Index j, Mark least) {
        tables_.marked[markedCount_] = j; // without a branch, which could not be predicted
        markedCount_ += tables_.marks[j] == Unseen ? 1 : 0;
        tables_.marks[j] = std::max(tables_.marks[j], least);
    }

    /// How far each list may be walked. The short lists leave what they do not need of the budget to the long ones.
    std::size_t affordableDepth() const {
        std::vector<std::size_t> lengths;
        for (const Index column : columns_)
            lengths.push_back(space_.postings().edgeCount(column));
        std::ranges::sort(lengths);
        std::size_t budget = tuning::postingsPerRow + tuning::postingsPerEntry * lengths.size();
        for (std::size_t c = 0; c < lengths.size(); ++c) {
            if (const std::size_t share = budget / (lengths.size() - c); share < lengths[c])
                return share;
            budget -= lengths[c];
        }
        return data_.size();
    }

    const SparseSpace& space_;
    const SparseRows& data_;
    std::span<const Index> columns_;
    std::span<const float> values_;
    SparseSpace::Summary summary_;
    Index owner_; // the same for all new rows, so that ties fall alike wherever one stands among them
    std::size_t k_;
    NearestCandidates nearest_;
    Tables& tables_;
    std::size_t markedCount_ = 0;
};

template <typename Search>
void forEachSparseQuery(std::size_t count, const Search& search, const Progress& progress) {
    const auto searchSome = [&](std::size_t begin, std::size_t end) {
        for (std::size_t q = begin; q < end; ++q)
            search(Index(q));
    };
    parallelFor(count, 64, searchSome, progress);
}

/// Each row that is not `settled` tries the rows that list it, and then its neighbors' neighbors.
NeighborLists refinedSparse(const SparseSpace& space, const NeighborLists& lists, std::span<const char> settled,
                            const Progress& progress) {
    const Graph listedBy = collectListsFrom(lists.size(), lists.size(), [&](std::size_t i, const auto& add) {
        for (std::size_t e = i * lists.k; e < (i + 1) * lists.k; ++e)
            if (lists.distances[e] < NeighborLists::unrelated && !settled[lists.indices[e]])
                add(lists.indices[e], i, lists.distances[e]);
    });
    NeighborLists refined = lists;
    const auto refine = [&](Index i) {
        if (settled[i])
            return;
        SparseQuery query(space, space.rows(), i, true, lists.k);
        for (std::size_t e = i * lists.k; e < (i + 1) * lists.k; ++e)
            query.offer(lists.indices[e], lists.distances[e]);
        for (std::size_t e = listedBy.offsets[i]; e < listedBy.offsets[i + 1]; ++e)
            query.offer(listedBy.targets[e], listedBy.weights[e]);
        query.followNeighbors(lists);
        refined.set(i, query.nearest());
    };
    forEachSparseQuery(lists.size(), refine, progress);
    return refined;
}

} // namespace

double workOfExactSearch(const SparseSpace& space) {
    double visits = 0;
    for (std::size_t column = 0; column < space.postings().size(); ++column)
        visits += std::pow(double(space.postings().edgeCount(column)), 2);
    return tuning::workPerPosting * visits;
}

NeighborLists searchSparse(const SparseSpace& space, std::size_t k, bool exact, const Progress& progress) {
    const std::size_t count = space.rows().size();
    NeighborLists lists(count, k);
    std::vector<char> settled(count);
    const auto search = [&](Index i) {
        SparseQuery query(space, space.rows(), i, true, k);
        settled[i] = query.walkPostings(exact) ? 1 : 0;
        lists.set(i, query.nearest());
    };
    const int rounds = exact ? 0 : tuning::mostRefinements;
    const double share = 1.0 / (rounds + 2); // of the time, for a round
    forEachSparseQuery(count, search, progress.part(0, 2 * share));
    for (int round = 0; round < rounds; ++round)
        lists = refinedSparse(space, lists, settled, progress.part((round + 2) * share, (round + 3) * share));
    return lists;
}

NeighborLists searchSparseFor(const SparseSpace& space, std::span<const Index> queries, std::size_t k,
                              const Progress& progress) {
    NeighborLists lists(queries.size(), k);
    const auto search = [&](Index q) {
        SparseQuery query(space, space.rows(), queries[q], true, k);
        query.walkPostings(true);
        lists.set(q, query.nearest());
    };
    forEachSparseQuery(queries.size(), search, progress);
    return lists;
}

NeighborLists searchSparseForOthers(const SparseSpace& space, const NeighborLists& known, const SparseRows& others,
                                    bool exact, const Progress& progress) {
    NeighborLists lists(others.size(), known.k);
    const auto search = [&](Index q) {
        SparseQuery query(space, others, q, false, known.k);
        const bool settled = query.walkPostings(exact);
        for (int round = 0; round < tuning::mostRefinements && !settled; ++round)
            query.followNeighbors(known);
        lists.set(q, query.nearest());
    };
    forEachSparseQuery(others.size(), search, progress);
    return lists;
}

} // namespace driftmap
