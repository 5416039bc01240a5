#include "engine/embedding/quality/clusters.h"
#include "engine/embedding/quality/evaluator.h"
#include "tests/support/fixtures.h"

using namespace driftmap;

class EvaluatorTest : public QObject {
    Q_OBJECT
private slots:
    void aFaithfulMapIsPerfectAndARandomOneIsNot() {
        const auto data = blobs(900, 2, 3, 60);
        const QualityEvaluator evaluator(*data->prepared, std::make_shared<Space>(numbersOf(data), Metric::Euclidean),
                                         data->classes().of);
        Layout same(900, 2);
        for (std::size_t i = 0; i < 900; ++i)
            same.set(i, {data->table->features(i, 0), data->table->features(i, 1), 0});
        const Scores best = evaluator.score(same);
        const Scores worst = evaluator.score(scatter(900, 2, 1, 7));
        for (const auto score : {&Scores::accuracy, &Scores::vMeasure, &Scores::recall})
            VERIFY_NEAR((best.*score).value(), 100, 0.01);
        VERIFY_NEAR(best.global.value(), 1, 1e-4);
        VERIFY_NEAR(worst.accuracy.value(), 33, 7);
        QCOMPARE_LT(worst.vMeasure.value(), 2);
        QCOMPARE_LT(worst.recall.value(), 4);
        VERIFY_NEAR(worst.global.value(), 0, 0.1);
    }

    void withoutLabelsThereIsNoAccuracy() {
        const auto data = datasetOf(blobRows(50, 3, 2));
        const Scores scores =
            QualityEvaluator(*data->prepared, std::make_shared<Space>(numbersOf(data), Metric::Euclidean),
                             data->classes().of)
                .score(scatter(50, 2, 1));
        QVERIFY(!scores.accuracy && !scores.vMeasure && scores.recall);
    }

    void vMeasureIsAHarmonicMean() {
        // Homogeneity 1 and completeness 1/2.
        VERIFY_NEAR(vMeasure(std::vector<Index>{0, 0, 1, 1}, std::vector<Index>{0, 1, 2, 3}), 2.0 / 3, 1e-9);
    }
};

QTEST_APPLESS_MAIN(EvaluatorTest)
#include "evaluator_test.moc"
