#include "engine/embedding/live/past.h"
#include "engine/embedding/live/readings.h"
#include "tests/support/fixtures.h"

using namespace driftmap;

class PastTest : public QObject {
    Q_OBJECT
private slots:
    void oldSnapshotsAreThinnedToFit() {
        constexpr std::size_t budget = 40 * (200 * 8 + sizeof(Snapshot) + sizeof(Layout));
        Run run(stagesOf(blobs(200, 4, 2)), settingsOf("epochs=500"));
        Past past;
        for (past.add(run.snapshot(), budget); !run.finished(); past.add(run.snapshot(), budget)) {
            run.step();
            QCOMPARE_LE(past.bytes(), budget);
        }
        const auto snapshots = past.snapshots();
        QCOMPARE(snapshots.size(), 40U);
        QCOMPARE(snapshots.front()->epoch, 0);
        QCOMPARE(past.at(9999)->layout, run.optimizerState().positions());
        QCOMPARE_GT(snapshots[5]->epoch, snapshots[39]->epoch - snapshots[34]->epoch);
        for (int epoch = 0; epoch < 500; ++epoch)
            QCOMPARE_LT(unsigned(epoch - past.at(epoch)->epoch), 45U);
    }

    void readingsShowARunSettling() {
        const auto data = blobs(1500, 8, 3);
        Run run(stagesOf(data), settingsOf("normalize=on samples=1 exaggeration=1"));
        const Reading first = takeReading(run.snapshot());
        const Reading last = takeReading(finishedRun(data, "normalize=on repulsion=barnes-hut").snapshot());
        QCOMPARE_LT(last.loss, first.loss - 1);
        QCOMPARE_GT(last.weight, first.weight);
        VERIFY_NEAR(last.ratio, 1, 0.15);
        QCOMPARE_GT(first.angle, 10);
        QCOMPARE_LT(last.angle, 3);
        QVERIFY(first.definition == last.definition);
        run.change({});
        QVERIFY(first.definition != takeReading(run.snapshot()).definition);
    }

    void theBudgetCountsAllThatOnlyThePastHolds() {
        Run run(stagesOf(blobs(40'000, 2, 2)), settingsOf("init=random neighbors=4"));
        Past past;
        past.add(run.snapshot(), SIZE_MAX);
        const std::size_t edges = run.model().edges->targets.size() * (sizeof(Index) + sizeof(float));
        run.change(settingsOf("init=random neighbors=3"));
        run.step();
        past.add(run.snapshot(), SIZE_MAX);
        // The old edges are there twice, since they are also kept in the order of the map.
        QCOMPARE_GT(past.bytes(), 2 * run.layout().values().size_bytes() + 2 * edges + 24 * run.layout().size());
    }
};

QTEST_APPLESS_MAIN(PastTest)
#include "past_test.moc"
