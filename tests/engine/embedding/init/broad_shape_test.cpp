// The broad shape, and the defaults that follow from it.
#include "engine/base/core/statistics.h"
#include "engine/embedding/affinity/affinities.h"
#include "engine/embedding/settings/presets.h"
#include "tests/support/fixtures.h"

#include <numbers>

using namespace driftmap;

namespace {

/// Of the distances between some pairs.
double agreement(const Layout& one, const Layout& other) {
    Random random(1);
    std::array<std::vector<float>, 2> squares;
    for (int pair = 0; pair < 2000; ++pair) {
        const Index i = random.below(one.size());
        const Index j = random.below(one.size());
        squares[0].push_back(one.squaredDistance(i, j));
        squares[1].push_back(other.squaredDistance(i, j));
    }
    return rankCorrelation(squares[0], squares[1]).value();
}

} // namespace

class BroadShapeTest : public QObject {
    Q_OBJECT

private slots:
    void aRolledSheetIsUnrolled() {
        Random random(1);
        Matrix rows(1500, 3);
        Layout sheet(rows.rows(), 2);
        for (std::size_t i = 0; i < rows.rows(); ++i) {
            const auto turn = float(1.5 * std::numbers::pi * (1 + 2 * random.uniform()));
            const auto height = float(21 * random.uniform());
            std::ranges::copy(std::array{turn * std::cos(turn), height, turn * std::sin(turn)}, rows.row(i));
            sheet.set(i, {turn * turn / 2, height, 0});
        }
        const auto data = datasetOf(std::move(rows));
        for (const char* side : {"normalize=off", "normalize=on"})
            QCOMPARE_GT(agreement(finishedRun(data, side).layout(), sheet), 0.97);
        QCOMPARE_LT(agreement(finishedRun(data, "auto-anchor=off init=pca normalize=on").layout(), sheet), 0.9);
    }

    void theAnchorFollowsTheFit() {
        const auto fitIn = [](std::size_t columns) {
            return Run(stagesOf(blobs(400, columns, 1)), {}).stages().broadShape()->fit;
        };
        QCOMPARE_GT(fitIn(2), 0.99);
        QCOMPARE_LT(fitIn(50), 0.4);
    }

    void theBigSwitchLeavesTheGraph() {
        Run run(stagesOf(blobs(600, 10, 3)), {});
        const std::shared_ptr<const Graph> graph = run.stages().affinities();
        QCOMPARE(run.stages().neighbors()->lists.k, 35);
        run.change(settingsOf("normalize=on"));
        QCOMPARE(run.stages().affinities(), graph);
    }

    void largeDataAndPublishedMethodsHaveOneScale() {
        QCOMPARE(planOf({}, 60'000).neighbors.count, 14);
        for (const Preset& preset : presets().subspan(1)) {
            const Plan plan = planOf(preset.settings, 1000);
            QVERIFY(!plan.findsBroadShape && plan.objective.affinity.widening == 0);
        }
    }

    void bothScalesTogetherKeepARowsTotal() {
        const Plan plan = planOf({}, 600);
        const NeighborLists lists =
            findNeighbors(Space(blobs(600, 10, 3)->prepared, Metric::Euclidean), plan.neighbors, 1).lists;
        const Buffer<float> weights = conditionalAffinities(lists, plan.objective.affinity);
        for (std::size_t i = 0; i < lists.size(); ++i) {
            const std::span row(&weights[i * lists.k], lists.k);
            VERIFY_NEAR(std::accumulate(row.begin(), row.end(), 0.0), std::log2(15), 1e-3);
            QVERIFY(std::ranges::is_sorted(row, std::greater()) && row.back() > 0.01);
        }
    }
};

QTEST_GUILESS_MAIN(BroadShapeTest)
#include "broad_shape_test.moc"
