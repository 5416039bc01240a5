#include "engine/base/kernels/instruction_set.h"
#include "engine/embedding/quality/evaluator.h"
#include "engine/embedding/quality/loss.h"
#include "tests/support/fixtures.h"

using namespace driftmap;

class RunTest : public QObject {
    Q_OBJECT
private slots:
    void optimizingSeparatesWhatTheStartMixes() {
        const auto data = blobs(900, 30, 15, 9);
        for (const char* set : {"portable", "neon", "avx2", "avx512"}) {
            if (!useInstructionSet(set))
                continue;
            for (const char* settings :
                 {"normalize=off", "normalize=on", "dimensions=3", "dimensions=3 normalize=on"}) {
                const Run run = finishedRun(data, settings);
                QCOMPARE_GT(purity(run.layout(), 15), 0.97);
            }
        }
        QCOMPARE_LT(purity(finishedRun(data, "epochs=0").stages().preview(), 15), 0.7);
    }

    void aFlipEndsInTheOtherPicture() {
        if (sanitized)
            QSKIP("Shorter tests take the same paths.");
        const auto data = blobs(1500, 20, 5, 7);
        for (const std::string settings : {"affinity=exponential auto-anchor=off ", ""}) {
            const auto fillOf = [&](const std::string& side, const std::string& changes) {
                return fill(finishedRun(data, settings + side, changes).layout());
            };
            const double islands = fillOf("normalize=off", "");
            const double disc = fillOf("normalize=on", "");
            QCOMPARE_GT(disc, islands + 0.2);
            const auto endsIn = [](double found, double wanted, double other) {
                return std::abs(found - wanted) < std::min(0.1, std::abs(found - other));
            };
            for (const std::string when : {"100", "end"}) {
                QVERIFY(endsIn(fillOf("normalize=off", when + ":normalize=on"), disc, islands));
                QVERIFY(endsIn(fillOf("normalize=on", when + ":normalize=off"), islands, disc));
            }
            QVERIFY(endsIn(fillOf("normalize=off", "end:normalize=on end:normalize=off"), islands, disc));
        }
    }

    void threadsDoNotChangeAByte() {
        const auto data = blobs(5000, 20, 4);
        std::vector<Layout> layouts;
        for (const int threads : {1, 2, 5}) {
            const ThreadScope scope(threads);
            layouts.push_back(finishedRun(data, "epochs=40 neighbor-search=approximate", "20:normalize=on").layout());
        }
        QVERIFY(layouts[0] == layouts[1] && layouts[0] == layouts[2]);
    }

    void aShortRunOfASmallTableComesToRest() {
        const auto data = blobs(500, 20, 5);
        const auto lossAfter = [&](const char* settings) {
            const Run run = finishedRun(data, settings);
            return lossOf(run.model(), run.layout());
        };
        QCOMPARE_LT(lossAfter("epochs=60"), 1.1 * lossAfter(""));
    }

    void theSeedMatters() {
        const auto data = blobs(200, 5, 2);
        QVERIFY(finishedRun(data, "seed=1").layout() != finishedRun(data, "seed=2").layout());
    }

    void epochsAreTheExactTotal() {
        const auto data = blobs(200, 5, 2);
        QCOMPARE(finishedRun(data, "epochs=57", "30:normalize=on").epoch(), 57);
        QCOMPARE_GT(finishedRun(data, "", "end:normalize=on").epoch(), finishedRun(data).epoch() + 100);
    }

    void aCancelledStepLeavesTheRunAsItWas() {
        const auto data = blobs(200, 5, 2);
        Run run(stagesOf(data), {});
        Monitor monitor;
        monitor.cancel();
        QVERIFY_THROWS_EXCEPTION(Cancelled, run.step(Progress(monitor)));
        QVERIFY_THROWS_EXCEPTION(Cancelled, run.change(settingsOf("neighbors=30"), Progress(monitor)));
        complete(run);
        QVERIFY(run.layout() == finishedRun(data).layout());
    }

    void theDefaultsForLargeDataHold() {
        constexpr std::size_t points = 24'000;
        QVERIFY(planOf({}, points).update.schedule.epochs != planOf({}, 1000).update.schedule.epochs);
        if (sanitized)
            QSKIP("Smaller tests take the same paths.");
        const auto data = blobs(points, 24, 12, 10);
        const QualityEvaluator evaluator(*data->prepared, std::make_shared<Space>(numbersOf(data), Metric::Euclidean),
                                         data->classes().of);
        for (const char* settings : {"normalize=off", "normalize=on"}) {
            const Run run = finishedRun(data, settings);
            const Scores start = evaluator.score(run.stages().preview());
            const Scores end = evaluator.score(run.layout());
            QCOMPARE_GT(end.accuracy.value(), 99);
            QCOMPARE_GT(end.recall.value(), 2 * start.recall.value());
        }
    }

    void nearCopiesAreLinkedToTheirGroup() {
        const Matrix originals = blobRows(420, 12, 3, 40);
        Matrix rows = blobRows(420 * 9, 12, 1);
        for (std::size_t at = 0; at < rows.values().size(); ++at)
            rows.values()[at] = originals(at / 12 % 420, at % 12) + 0.01F * rows.values()[at];
        const Run run = finishedRun(datasetOf(std::move(rows)), "affinity=exponential neighbors=8 epochs=0");
        VERIFY_CONTAINS(textOf(run.notes()), "420 small groups of near-copies");
        const std::vector<std::vector<Index>> parts = run.model().edges->components();
        QCOMPARE(parts.size(), 3);
        QVERIFY(std::ranges::all_of(parts[0], [&](Index i) { return i % 3 == parts[0][0] % 3; }));
        QVERIFY(!textOf(finishedRun(blobs(3000, 12, 3), "epochs=0").notes()).contains("near-copies"));
    }

    void theAnchorKeepsTheBroadShape() {
        const auto data = blobs(600, 10, 12, 20);
        for (const std::string side : {"normalize=on", "normalize=off"}) {
            const auto mismatch = [&](const std::string& anchor) {
                const Run run = finishedRun(data, side + " init=random auto-anchor=off anchor=" + anchor);
                return Anchor(run.stages().preview(), run.model().degrees, 0.25, 0).loss(run.layout());
            };
            QCOMPARE_LT(mismatch("3"), 0.5 * mismatch("0"));
        }
    }
};

QTEST_APPLESS_MAIN(RunTest)
#include "run_test.moc"
