#include "engine/base/kernels/bytes.h"
#include "engine/base/kernels/instruction_set.h"
#include "engine/embedding/neighbors/search.h"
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
        for (const char* set : {"portable", "neon", "avx2", "avx512"}) {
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

    void roundedRowsEstimateAndBoundTheTrueDistances() {
        for (const char* set : {"portable", "neon", "sse4", "avx2", "avx512"}) {
            if (!useInstructionSet(set))
                continue;
            for (const std::size_t columns : {1, 47, 48, 49, 385, 20'000}) {
                Matrix rows = blobRows(43, columns, 3, 30);
                std::fill_n(rows.row(0), columns, 0.0F);
                std::fill_n(rows.row(1), columns, 2.0F); // these two have the extreme products
                std::fill_n(rows.row(2), columns, -2.0F);
                rows(3, 0) = 1e6;
                const RoundedRows rounded(rows, std::vector<float>(columns));
                const std::vector<Index> all = allIndices(rows.rows());
                const Panels panels(rounded.records);
                std::vector<float> blocked(all.size() * Panels::width);
                sumAgainstPanel(RowSum::Rounded, rounded.records, all, panels.panel(0), blocked.data());
                Matrix decoded(rows.rows(), columns);
                for (const Index i : all)
                    addRoundedRow(rounded.records.row(i), decoded.row(i));
                for (const Index i : {0, 1, 3, 9, 42}) {
                    std::vector<float> single(all.size());
                    sumAgainstRows(RowSum::Rounded, rounded.records.row(i), rounded.records, all, single.data());
                    for (Index j = 0; j < Panels::width; ++j) {
                        QCOMPARE(blocked[i * Panels::width + j], single[j]);
                        if (i != j && (j < 5 || columns < 1000)) {
                            const double errors = rounded.errors[i] + rounded.errors[j];
                            const double expected =
                                std::pow(distanceBetween(decoded, i, j, Metric::Euclidean), 2) - errors;
                            VERIFY_NEAR(single[j], expected, 1e-3 * (std::abs(expected) + errors) + 1e-2);
                            QCOMPARE_LE(single[j] + rounded.boundBias(i) + rounded.boundBias(j),
                                        RoundedRows::boundSlack *
                                                std::pow(distanceBetween(rows, i, j, Metric::Euclidean), 2) +
                                            1e-3);
                        }
                    }
                }
            }
        }
    }

    void floatsTakeOverWhereBytesAreTooCoarse() {
        const auto usesBytes = [](const std::shared_ptr<const Dataset>& data) {
            return findNeighbors(Space(numbersOf(data), Metric::Euclidean), {15, 0}, 1).index.inBytes;
        };
        QVERIFY(usesBytes(blobs(2100, 80, 5)));
        const auto tight = blobs(2100, 80, 5, 5000);
        QVERIFY(!usesBytes(tight));
        QCOMPARE_GE(recall(tight, Metric::Euclidean, NeighborSearch::Approximate), 0.95);
        QCOMPARE(recall(tight, Metric::Euclidean, NeighborSearch::Exact), 1.0);

        Matrix rows = blobRows(2100, 80, 5);
        for (std::size_t i = 0; i < rows.rows(); i += 8) // too few for the sample to decide for floats
            for (std::size_t j = 0; j < rows.columns(); ++j)
                rows(i, j) = float(j % 7) + rows(i, j) / 500;
        const auto mixed = datasetOf(std::move(rows));
        QVERIFY(usesBytes(mixed));
        QCOMPARE_GE(recall(mixed, Metric::Euclidean, NeighborSearch::Approximate), 0.96);
    }

    void bytesRuleNoTrueNeighborOut() {
        Matrix rows = multiply(blobRows(6000, 4, 3, 4), blobRows(64, 4, 1));
        QCOMPARE(recall(datasetOf(std::move(rows)), Metric::Euclidean, NeighborSearch::Exact), 1.0);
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
#include "engine/base/kernels/bytes.h"
#include "engine/embedding/prepare/pca.h"
#include "search_test.moc"
