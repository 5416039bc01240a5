#include "engine/kernels/instruction_set.h"
#include "engine/neighbors/search.h"
#include "tests/support/fixtures.h"

using namespace driftmap;

namespace {

double distanceBetween(const Matrix& rows, std::size_t i, std::size_t j, Metric metric) {
    const std::size_t width = rows.columns();
    const auto mean = [&](std::size_t r) {
        return metric == Metric::Correlation ? std::accumulate(rows.row(r), rows.row(r) + width, 0.0) / double(width)
                                             : 0;
    };
    const double meanA = mean(i);
    const double meanB = mean(j);
    double aa = 0;
    double ab = 0;
    double bb = 0;
    double absolute = 0;
    for (std::size_t k = 0; k < width; ++k) {
        const double a = rows(i, k) - meanA;
        const double b = rows(j, k) - meanB;
        aa += a * a;
        ab += a * b;
        bb += b * b;
        absolute += std::abs(a - b);
    }
    if (metric == Metric::Euclidean)
        return std::sqrt(aa + bb - 2 * ab);
    return metric == Metric::Manhattan ? absolute : 1 - ab / std::sqrt(aa * bb);
}

/// The share of the listed neighbors of 100 rows that are as near as the true k-th, and at the distance given.
double recall(const std::shared_ptr<const Dataset>& data, Metric metric, NeighborSearch search) {
    constexpr std::size_t k = 15;
    const NeighborLists lists = neighborsIn(Space(numbersOf(data), metric), k, search);
    double found = 0;
    for (const Index i : Random(9).sample(data->points(), 100)) {
        std::vector<double> all(data->points());
        for (std::size_t j = 0; j < all.size(); ++j)
            all[j] = j == i ? INFINITY : distanceBetween(data->table->features, i, j, metric);
        std::vector<double> sorted = all;
        std::ranges::nth_element(sorted, sorted.begin() + k - 1);
        for (std::size_t rank = 0; rank < k; ++rank) {
            const double truth = all[lists.of(i)[rank]];
            const bool once = std::ranges::count(lists.of(i), lists.of(i)[rank]) == 1;
            found +=
                once && truth <= sorted[k - 1] * 1.0001 && std::abs(lists.distances[i * k + rank] / truth - 1) < 1e-3;
        }
    }
    return found / (100 * k);
}

constexpr std::array metrics{Metric::Euclidean, Metric::Cosine, Metric::Correlation, Metric::Manhattan};

} // namespace

class SearchTest : public QObject {
    Q_OBJECT
private slots:
    void exactEqualsBruteForce() {
        for (const char* set : {"portable", "avx2", "avx512"}) {
            if (!useInstructionSet(set))
                continue;
            for (const std::size_t columns : {5, 37})
                for (const Metric metric : metrics)
                    QCOMPARE(recall(blobs(700, columns, 4), metric, NeighborSearch::Exact), 1.0);
        }
    }

    void approximateFindsNearlyAll() {
        for (const Metric metric : metrics) {
            QCOMPARE_GE(recall(blobs(4000, 20, 6), metric, NeighborSearch::Approximate), 0.95);
            QCOMPARE_GE(recall(blobs(2500, 260, 30, 20), metric, NeighborSearch::Approximate), 0.95);
        }
        QCOMPARE_GE(recall(blobs(4000, 50, 1), Metric::Euclidean, NeighborSearch::Approximate), 0.95); // pure noise
    }

    void aFewQueriesAgreeWithTheFullSearch() {
        const Space space(numbersOf(blobs(2200, 260, 5)), Metric::Euclidean);
        const NeighborLists all = neighborsIn(space, 8, NeighborSearch::Exact);
        const std::vector<Index> queries{3, 1000, 2199};
        const NeighborLists few = neighborsOf(space, queries, 8);
        for (std::size_t q = 0; q < queries.size(); ++q)
            QVERIFY(std::ranges::equal(few.of(q), all.of(queries[q])));
    }

    void theListsAreTheSameOnAnyNumberOfThreads() {
        for (const auto& data : {blobs(3000, 40, 1), blobs(2100, 260, 30, 20)}) {
            const Space space(numbersOf(data), Metric::Euclidean);
            const ThreadScope one(1);
            const NeighborLists alone = neighborsIn(space, 12, NeighborSearch::Approximate);
            const ThreadScope four(4);
            const NeighborLists together = neighborsIn(space, 12, NeighborSearch::Approximate);
            QVERIFY(alone.indices == together.indices && alone.distances == together.distances);
        }
    }
};

QTEST_APPLESS_MAIN(SearchTest)
#include "search_test.moc"
