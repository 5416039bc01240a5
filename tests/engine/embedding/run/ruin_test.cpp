#include "engine/embedding/quality/evaluator.h"
#include "tests/support/fixtures.h"

#include <fmt/format.h>
#include <sstream>

using namespace driftmap;

namespace {

constexpr std::size_t ruinGroups = 8;

/// How often a point's five nearest in the map are of its own blob.
double shareOfOwnBlob(const Layout& layout) {
    const NeighborLists near = nearestInMap(layout, allIndices(layout.size()), 5);
    double own = 0;
    for (std::size_t i = 0; i < layout.size(); ++i)
        for (const Index j : near.of(i))
            own += j % ruinGroups == i % ruinGroups ? 1 : 0;
    return own / double(near.indices.size());
}

QString ruinText(const Run& run) {
    return run.ruin() ? textOf({run.ruin().value()}) : QString();
}

std::shared_ptr<const Dataset> firstDigits(std::size_t rows) {
    std::istringstream all(contentsOf(samplePath("../../datasets/digits.csv")));
    std::string csv;
    std::string line;
    for (std::size_t i = 0; i <= rows && std::getline(all, line); ++i)
        csv += line + '\n';
    return std::make_shared<PreparedDataset>(loadPrepared(scratchFile("digits.csv", csv), {}));
}

} // namespace

class RuinTest : public QObject {
    Q_OBJECT
    std::shared_ptr<const Dataset> blobs_ = blobs(320, 6, ruinGroups, 14);
    std::shared_ptr<const Dataset> digits_ = firstDigits(400);

    /// How often most of a point's five nearest in the map are of its own digit.
    double digitAccuracy(const Layout& layout) const {
        std::istringstream all(contentsOf(scratchPath("digits.csv")));
        std::vector<Index> classes;
        std::string line;
        std::getline(all, line);
        while (std::getline(all, line))
            classes.push_back(Index(line.back() - '0'));
        const NeighborLists near = nearestInMap(layout, allIndices(layout.size()), 5);
        double right = 0;
        for (std::size_t i = 0; i < layout.size(); ++i)
            right += std::ranges::count_if(near.of(i), [&](Index j) { return classes[j] == classes[i]; }) >= 3 ? 1 : 0;
        return right / double(layout.size());
    }

private slots:
    void everyRuleIsSafeAtAnyRate() {
        if (sanitized)
            QSKIP("Shorter tests take the same paths.");
        for (const char* rule : {"annealed", "spectral", "on", "off", "gdr"})
            for (const char* side : {"on", "off"})
                for (const char* rate : {"0.001", "1000"}) {
                    const std::string settings = fmt::format("amplify={} normalize={}", rule, side);
                    const std::string change = fmt::format("learning-rate={}", rate);
                    for (const Run& run : {finishedRun(blobs_, settings + ' ' + change),
                                           finishedRun(blobs_, settings, "40:" + change)}) {
                        QVERIFY2(shareOfOwnBlob(run.layout()) > 0.95, (settings + ' ' + change).c_str());
                        VERIFY_CONTAINS(textOf(run.notes()), "learning rate");
                    }
                }
    }

    void aSafeRateActsAndHasNoNote() {
        double radius = 0;
        for (const std::string rate : {"0.1", "0.5", "1.5"}) {
            const Run run = finishedRun(digits_, "normalize=on learning-rate=" + rate);
            QVERIFY(!textOf(run.notes()).contains("learning rate"));
            QCOMPARE_GT(run.layout().radius(), std::exchange(radius, run.layout().radius()));
        }
    }

    void theLikeliestSettingIsBlamed() {
        const Run shredded = finishedRun(digits_, "symmetrize=fuzzy init=random neighbors=2 normalize=on");
        VERIFY_CONTAINS(ruinText(shredded), "lost its neighbors");
        QCOMPARE(shredded.notes().back().remedies.at(0).option, "neighbors");
        const Run collapsed = finishedRun(blobs_, "symmetrize=fuzzy repulsion-weight=0.000001 amplify=off");
        VERIFY_CONTAINS(ruinText(collapsed), "collapsed");
        QCOMPARE(collapsed.notes().back().remedies.at(0).option, "repulsion-weight");
    }

    void theChangeIsBlamedUntilItIsMended() {
        const std::string changes = "end:repulsion-weight=1000000 end:theta=0.6";
        Run run = finishedRun(digits_, "repulsion=barnes-hut amplify=off", changes);
        VERIFY_CONTAINS(ruinText(run), "--repulsion-weight auto undoes the change at epoch 500");

        RunState bare = run.state();
        bare.verdict = {};
        VERIFY_CONTAINS(ruinText(Run::resumed(stagesOf(digits_), bare)), "--repulsion-weight auto");

        run.change(settingsOf("init=spectral"));
        complete(run);
        QCOMPARE(ruinText(run), "");
        QCOMPARE_GT(digitAccuracy(run.layout()), 0.93);
    }

    void whatTheDataOrTheLengthAllowsIsNotBlamed() {
        const auto noise = datasetOf(blobRows(600, 50, 1));
        for (const std::string settings : {"normalize=on", "preset=umap", "preset=gdr"}) {
            QCOMPARE(ruinText(finishedRun(noise, settings)), "");
            QCOMPARE(ruinText(finishedRun(datasetOf(blobRows(12, 5, 1)), settings)), "");
        }
        for (const std::string epochs : {"5", "40"})
            QCOMPARE(ruinText(finishedRun(digits_, "preset=tsne epochs=" + epochs)), "");
    }

    void ruinedMixturesHaveANoteAndGoodOnesNone() {
        const std::vector<std::vector<std::string>> choices{
            {"normalize=on", "normalize=off repulsion-weight=1000", "normalize=off repulsion-weight=30"},
            {"init=random", "init=spectral"},
            {"loss=frobenius", "loss=alpha"},
            {"kernel=gaussian", "kernel=power"},
            {"amplify=on", "amplify=off", "amplify=gdr"},
            {"update=immediate", "scalar-sampling=both"},
            {"neighbors=2", "neighbors=30"},
            {"learning-rate=0.01", "learning-rate=100"}};
        int ruined = 0;
        int good = 0;
        for (std::uint64_t seed = 0; seed < (sanitized ? 12 : 30); ++seed) {
            Random random(seed);
            std::string settings;
            for (const std::vector<std::string>& values : choices)
                if (random.uniform() < 0.35)
                    settings += values[random.below(values.size())] + ' ';
            const Run run = finishedRun(digits_, settings);
            const double accuracy = digitAccuracy(run.layout());
            if (accuracy < 0.75) {
                ++ruined;
                QVERIFY2(run.ruin(), settings.c_str());
            } else if (accuracy > 0.93 && fill(run.layout()) > 0.05) {
                ++good;
                QVERIFY2(!run.ruin(), settings.c_str());
            }
        }
        QVERIFY(ruined > 0 && good > 0);
    }
};

QTEST_APPLESS_MAIN(RuinTest)
#include "ruin_test.moc"
