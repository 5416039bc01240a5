#include "engine/embedding/neighbors/tree_search.h"

#include "engine/base/core/parallel.h"

#include <nanoflann.hpp>

namespace driftmap {

namespace {

// NOLINTBEGIN(readability-identifier-naming): nanoflann asks for these names.
struct Cloud {
    const Matrix& rows;
    std::span<const Index> points;
    Progress progress;
    mutable std::size_t visits = 0;
    bool building = true;

    std::size_t kdtree_get_point_count() const { return points.size(); }
    float kdtree_get_pt(std::size_t i, std::size_t column) const {
        if (building && ++visits % (1 << 20) == 0)
            progress.check(); // the only moment at which a build can be cancelled
        return rows(points[i], column);
    }
    template <typename Box>
    bool kdtree_get_bbox(Box& /*box*/) const {
        return false;
    }
};
// NOLINTEND(readability-identifier-naming)

struct Collector {
    using DistanceType = float;
    NearestCandidates found;
    std::span<const Index> points;
    Index query;

    static bool full() { return true; }
    static void sort() {} // the list sorts itself when it is read
    std::size_t size() const { return found.size(); }
    bool empty() const { return size() == 0; }
    /// Just beyond the limit, so that ties are offered too; but no more copies once there are enough.
    float worstDist() const { return found.limit() == 0 ? -1 : found.limit() * (1 + 1e-6F); }
    bool addPoint(float distance, std::size_t i) {
        if (points[i] != query)
            found.offer(distance, points[i]);
        return true;
    }
};

template <typename KdTree>
std::vector<Index> leafOrder(const KdTree& tree) {
#if NANOFLANN_VERSION < 0x150
    return {tree.vAcc.begin(), tree.vAcc.end()};
#else
    return {tree.vAcc_.begin(), tree.vAcc_.end()};
#endif
}

template <typename Distance>
void search(const Matrix& rows, std::span<const Index> points, const Matrix& asked, std::span<const Index> queries,
            bool listByRow, NeighborLists& lists, const Progress& progress) {
    Cloud cloud{rows, points, progress};
    const nanoflann::KDTreeSingleIndexAdaptor<Distance, Cloud> tree(static_cast<int>(rows.columns()), cloud, {16});
    cloud.building = false;
    // Queries that follow each other find the same nodes in the cache.
    std::vector<Index> order = allIndices(queries.size());
    if (listByRow)
        order = leafOrder(tree);
    const auto answer = [&](std::size_t begin, std::size_t end) {
        for (const Index q : std::span(order).subspan(begin, end - begin)) {
            const Index own = &asked == &rows ? queries[q] : ~Index{0};
            Collector collector{NearestCandidates(own, lists.k), points, own};
            tree.findNeighbors(collector, asked.row(queries[q]), {});
            lists.set(listByRow ? queries[q] : q, collector.found);
        }
    };
    parallelFor(queries.size(), 256, answer, progress);
}

} // namespace

NeighborLists searchTree(const Matrix& rows, std::span<const Index> points, RowSum sum, std::size_t k,
                         const Progress& progress) {
    NeighborLists lists(rows.rows(), k);
    if (sum == RowSum::AbsoluteDifference)
        search<nanoflann::L1_Adaptor<float, Cloud>>(rows, points, rows, points, true, lists, progress);
    else
        search<nanoflann::L2_Simple_Adaptor<float, Cloud>>(rows, points, rows, points, true, lists, progress);
    return lists;
}

NeighborLists searchTreeFor(const Matrix& rows, std::span<const Index> queries, std::size_t k,
                            const Progress& progress) {
    NeighborLists lists(queries.size(), k);
    search<nanoflann::L2_Simple_Adaptor<float, Cloud>>(rows, allIndices(rows.rows()), rows, queries, false, lists,
                                                       progress);
    return lists;
}

NeighborLists searchTreeForOthers(const Matrix& rows, const Matrix& others, RowSum sum, std::size_t k,
                                  const Progress& progress) {
    NeighborLists lists(others.rows(), k);
    const auto find = sum == RowSum::AbsoluteDifference ? search<nanoflann::L1_Adaptor<float, Cloud>>
                                                        : search<nanoflann::L2_Simple_Adaptor<float, Cloud>>;
    find(rows, allIndices(rows.rows()), others, allIndices(others.rows()), false, lists, progress);
    return lists;
}

} // namespace driftmap
