#include "engine/run/history.h"
#include "engine/run/readings.h"
#include "tests/support/fixtures.h"

using namespace driftmap;

class HistoryTest : public QObject {
    Q_OBJECT
private slots:
    void oldMomentsAreThinnedToFit() {
        constexpr std::size_t budget = 40 * 200 * 8;
        Run run(Stages(blobs(200, 4, 2)), {});
        History history;
        for (history.add(run.moment(), budget); !run.finished(); history.add(run.moment(), budget)) {
            run.step();
            QCOMPARE_LE(history.bytes(), budget);
        }
        const auto moments = history.moments();
        QCOMPARE(moments.size(), 40U);
        QCOMPARE(moments.front()->epoch, 0);
        QCOMPARE(history.at(9999)->layout, run.motion().positions);
        QCOMPARE_GT(moments[5]->epoch, moments[39]->epoch - moments[34]->epoch);
        for (int epoch = 0; epoch < 500; ++epoch)
            QCOMPARE_LT(unsigned(epoch - history.at(epoch)->epoch), 45U);
    }

    void readingsShowARunSettling() {
        const auto data = blobs(1500, 8, 3);
        Run run(Stages(data), settingsOf("normalize=on samples=1 exaggeration=1"));
        const Reading first = takeReading(run.moment());
        const Reading last = takeReading(finishedRun(data, "normalize=on repulsion=barnes-hut").moment());
        QCOMPARE_LT(last.loss, first.loss - 1);
        QCOMPARE_GT(last.weight, first.weight);
        VERIFY_NEAR(last.ratio, 1, 0.15);
        QCOMPARE_GT(first.angle, 10);
        QCOMPARE_LT(last.angle, 3);
        QVERIFY(first.definition == last.definition);
        run.change({});
        QVERIFY(first.definition != takeReading(run.moment()).definition);
    }
};

QTEST_APPLESS_MAIN(HistoryTest)
#include "history_test.moc"
