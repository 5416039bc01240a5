#include "engine/embedding/settings/rules.h"
#include "engine/formats/saved_file.h"
#include "engine/map/exports/ablation.h"
#include "engine/map/exports/methods.h"
#include "tests/support/fixtures.h"

#include <fmt/format.h>

using namespace driftmap;

namespace {

/// In hundredths, with a few epochs for each.
void drag(Run& run, double to) {
    const int from = qRound(100 * run.settings().normalize);
    const int last = qRound(100 * to);
    for (int notch = from; notch != last;) {
        const bool continues = notch != from;
        notch += last > from ? 1 : -1;
        Settings settings = run.settings();
        settings.normalize = notch / 100.0;
        run.change(settings, {}, continues);
        for (int epoch = 0; epoch < 3; ++epoch)
            run.step();
    }
}

} // namespace

class DialTest : public QObject {
    Q_OBJECT
private slots:
    void aPositionIsANumberBetweenOffAndOn() {
        QCOMPARE(settingsOf("normalize=0.3").get("normalize"), "0.3");
        QVERIFY(settingsOf("normalize=1") == settingsOf("normalize=on") && settingsOf("normalize=0") == Settings());
        for (const std::string bad : {"-0.1", "1.5", "2", "nan", "auto", "half"})
            VERIFY_CONTAINS(errorOf<UsageError>([&] { settingsOf("normalize=" + bad); }), "a number from 0 to 1");
        VERIFY_CONTAINS(errorOf<UsageError>([] { requireConsistent({.normalize = 1.5}); }), "normalize must be");
        QVERIFY(whyUnused(findSetting("repulsion-weight"), settingsOf("normalize=0.9"), DataKind::Table).empty());
        QVERIFY(!whyUnused(findSetting("tradeoff"), settingsOf("normalize=0.9"), DataKind::Table).empty());
        Notes notes;
        QCOMPARE(stabilized(settingsOf("normalize=0.7 loss=alpha order=0"), &notes).normalize, 1);
        VERIFY_CONTAINS(textOf(notes), "the nearer of the two");
    }

    void eachQuarterCountsAndTheWayThereDoesNot() {
        if (sanitized)
            QSKIP("Shorter tests take the same paths.");
        const auto data = blobs(1000, 20, 6, 7);
        const std::array ends{finishedRun(data), finishedRun(data, "normalize=on")};
        const double whole = fill(ends[1].layout()) - fill(ends[0].layout());
        double before = fill(ends[0].layout());
        for (const double position : {0.25, 0.5, 0.75, 1.0}) {
            const Layout fresh = finishedRun(data, fmt::format("normalize={}", position)).layout();
            QCOMPARE_GT(fill(fresh) - std::exchange(before, fill(fresh)), 0.1 * whole);
            for (Run run : ends) {
                drag(run, position);
                complete(run);
                VERIFY_NEAR(fill(run.layout()) / fill(fresh), 1, 0.12);
                VERIFY_NEAR(run.layout().radius() / fresh.radius(), 1, 0.15);
            }
        }
    }

    void playingWithTheDialDoesNotWidenTheMap() {
        Run run = finishedRun(blobs(300, 10, 4));
        const double radius = run.layout().radius();
        for (int round = 0; round < 6; ++round) {
            drag(run, round % 2 == 0 ? 0.05 : 0);
            complete(run);
        }
        VERIFY_NEAR(run.layout().radius() / radius, 1, 0.15);
    }

    void aSmallTurnMovesThePointsLittle() {
        Run run = finishedRun(blobs(300, 10, 4), "normalize=0.5");
        const Layout before = run.layout();
        drag(run, 0.49);
        double squares = 0;
        for (std::size_t i = 0; i < before.size(); ++i)
            squares += squaredDistance(before.at(i), run.layout().at(i));
        QCOMPARE_LT(std::sqrt(squares / double(before.size())), 0.03 * before.radius());
    }

    void aDragIsOneGestureThatReplaysAndIsSaved() {
        const auto data =
            std::make_shared<const Dataset>(loadPrepared(scratchFile("dial.csv", blobsCsv(200, 5, 3)), {}));
        Run run = finishedRun(data, "normalize=0.6");
        const int first = run.epoch();
        drag(run, 0.3);
        QCOMPARE(gesturesOf(run.log()), (std::vector<Change>{{first, "normalize", "0.3"}}));
        const std::string path =
            scratchFile("dial.driftmap", encodeSavedMap(mapOf(data, run), scratchPath("dial.driftmap")));
        Run resumed = resume(readSavedMap(path)).run.value();
        Run replay(run.stages(), run.firstSettings());
        complete(replay, Script(run.log()));
        complete(run);
        complete(resumed);
        QVERIFY(replay.layout() == run.layout() && resumed.layout() == run.layout() && resumed.log() == run.log());
        const QString methods = QString::fromStdString(methodsParagraph(mapOf(data, run)));
        VERIFY_CONTAINS(methods, "at position 0.3");
        VERIFY_CONTAINS(methods, QString("on the way: normalize from 0.6 to 0.3 at epoch %1.").arg(first));
    }

    void turnsWithinOneEpochAreOneChange() {
        Run run = finishedRun(blobs(100, 5, 2), "epochs=5");
        for (const char* position : {"0.1", "0.2", "0.3"})
            run.change(settingsOf(std::string("epochs=5 normalize=") + position), {}, !run.log().empty());
        QCOMPARE(run.log(), (std::vector<Change>{{5, "normalize", "0.3"}}));
    }

    void aSeriesGoesFromEndToEnd() {
        const auto data = blobs(400, 10, 4);
        Ablation series = Ablation::alongDial(stagesOf(data), settingsOf("normalize=0.4"), data->classes().of, 2);
        double before = 0;
        for (const double position : {0.0, 0.5, 1.0}) {
            const Trial trial = series.run(std::size_t(2 * position));
            QVERIFY(trial.settings.normalize == position && trial.scores.accuracy > 0.95);
            QCOMPARE_GT(fill(*trial.layout), std::exchange(before, fill(*trial.layout)));
        }
    }
};

QTEST_APPLESS_MAIN(DialTest)
#include "dial_test.moc"
