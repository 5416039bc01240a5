#include "engine/embedding/prepare/prepare.h"
#include "engine/embedding/quality/evaluator.h"
#include "tests/support/fixtures.h"

using namespace driftmap;

namespace {

NumericData countsWithAGap(std::size_t rows) {
    NumericData data;
    data.features = blobRows(rows, 30, 3);
    for (float& value : data.features.values())
        value = std::round(std::exp(value / 2 + 1));
    data.features(3, 4) = NAN;
    data.codings.resize(30);
    return data;
}

} // namespace

class PreparationTest : public QObject {
    Q_OBJECT

private slots:
    void whatWasFittedPutsRowsWhereTheyWere() {
        for (const Preprocessing& preprocessing : {Preprocessing{},
                                                   {.scale = Scale::Standard, .components = 5},
                                                   {.scale = Scale::Log1p},
                                                   {.counts = true, .components = 8}}) {
            const auto table = std::make_shared<Table>(tableOfNumbers(countsWithAGap(300).features));
            const PreparedData all = prepare({table, allIndices(300), preprocessing});
            const Matrix again = all.preparation.apply(countsWithAGap(20), {});
            QCOMPARE(again.columns(), all.matrix().columns());
            for (std::size_t v = 0; v < again.values().size(); ++v)
                VERIFY_NEAR(again.values()[v], all.matrix().values()[v], 1e-3);
        }
    }

    void theIndexFindsTheNeighborsOfOtherRows() {
        const Matrix rows = blobRows(2300, 260, 6);
        const auto data = datasetOf(rows.selectRows(allIndices(2200)));
        std::vector<Index> rest(100);
        std::iota(rest.begin(), rest.end(), 2200);
        for (const Metric metric : {Metric::Euclidean, Metric::Cosine}) {
            const Space space(numbersOf(data), metric);
            const auto [known, index, duplicates] = findNeighbors(space, {10, 0}, 1);
            QCOMPARE_GT(index.fanOut, 0U);
            const NeighborLists found = index.query(space, space.rounded().get(), known, rows.selectRows(rest), 10);
            const NeighborLists exact =
                NeighborIndex().query(space, space.rounded().get(), known, rows.selectRows(rest), 10);
            double shared = 0;
            for (std::size_t q = 0; q < rest.size(); ++q) {
                shared += shareAmong(exact.of(q), found.of(q));
                QCOMPARE(exact.of(q)[0] % 6, rest[q] % 6);
            }
            QCOMPARE_GT(shared, 90);
        }
    }
};

QTEST_APPLESS_MAIN(PreparationTest)
#include "preparation_test.moc"
