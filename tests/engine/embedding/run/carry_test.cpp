// Which neighbors change from one data set to another.
#include "engine/embedding/plan/tuning.h"
#include "engine/embedding/run/carry.h"
#include "tests/support/fixtures.h"

#include <set>

using namespace driftmap;

namespace {

std::set<Index> trueNeighbors(const Matrix& rows, Index i) {
    std::vector<std::pair<double, Index>> distances;
    for (Index j = 0; j < rows.rows(); ++j) {
        double squares = 0;
        for (std::size_t c = 0; c < rows.columns(); ++c)
            squares += std::pow(rows.row(i)[c] - rows.row(j)[c], 2);
        if (j != i)
            distances.emplace_back(squares, j);
    }
    std::ranges::sort(distances);
    std::set<Index> nearest;
    for (std::size_t rank = 0; rank < tuning::comparedNeighbors; ++rank)
        nearest.insert(distances[rank].second);
    return nearest;
}

Carried carriedTo(const Run& run, const Matrix& rows, const std::vector<Index>& predecessors) {
    return carryOver(run.state(), run.stages(), stagesOf(datasetOf(rows.view())), predecessors);
}

} // namespace

class CarryTest : public QObject {
    Q_OBJECT

private slots:
    void movedIsTheShareOfTrueNeighborsThatChanged() {
        const Matrix before = blobRows(200, 6, 3);
        const Matrix after = blobRows(200, 9, 3, 12, 2);
        const Carried carried = carriedTo(finishedRun(datasetOf(before.view()), "epochs=1"), after, allIndices(200));
        for (Index i = 0; i < 200; ++i) {
            std::vector<Index> lost;
            std::ranges::set_difference(trueNeighbors(before, i), trueNeighbors(after, i), std::back_inserter(lost));
            const std::span<const Index> found = carried.changes.lost.targetsOf(i);
            QCOMPARE(std::set(found.begin(), found.end()), std::set(lost.begin(), lost.end()));
            QCOMPARE(carried.changes.gained.edgeCount(i), lost.size());
            VERIFY_NEAR(carried.changes.moved[i], double(lost.size()) / tuning::comparedNeighbors, 1e-6);
        }
    }

    void theSameRowsInAnotherOrderMoveNothing() {
        for (const char* settings : {"", "normalize=on neighbor-search=approximate"}) {
            const Matrix rows = blobRows(1500, 30, 4);
            const Run run = finishedRun(datasetOf(rows.view()), settings);
            const std::vector<Index> order = [] {
                std::vector<Index> all = allIndices(1500);
                std::ranges::reverse(all);
                return all;
            }();
            const Matrix reversed = rows.selectRows(order);
            const Carried carried = carriedTo(run, reversed, order);
            QCOMPARE(std::ranges::max(carried.changes.moved), 0);
            QVERIFY(carried.run.finished());
            QVERIFY(carried.run.layout() == run.layout().select(order));
        }
    }

    void aFirmerTieLetsRowsMoveLess() {
        const Matrix before = blobRows(300, 6, 3);
        Matrix after = blobRows(300, 6, 3, 12, 2);
        std::ranges::transform(before.values(), after.values(), after.values().begin(),
                               [](float own, float other) { return std::lerp(own, other, 0.2F); });
        double looser = INFINITY;
        for (const char* settings : {"tie=0", "tie=1", "tie=20"}) {
            const Run run = finishedRun(datasetOf(before.view()), settings);
            Run later = carriedTo(run, after, allIndices(300)).run;
            complete(later);
            double ways = 0;
            for (std::size_t v = 0; v < run.layout().values().size(); ++v)
                ways += std::abs(later.layout().values()[v] - run.layout().values()[v]);
            QCOMPARE_LT(ways, looser);
            looser = ways;
        }
    }

    void aNewRowStartsBesideItsNeighborsAndHasNoMove() {
        const Matrix rows = blobRows(330, 8, 3);
        const Run run = finishedRun(datasetOf(rows.selectRows(allIndices(300))));
        std::vector<Index> predecessors = allIndices(300);
        predecessors.resize(330, noPoint);
        const Carried carried = carriedTo(run, rows, predecessors);
        QCOMPARE(purity(carried.run.layout(), 3), 1);
        for (Index i = 0; i < 330; ++i)
            QVERIFY(i < 300 ? carried.changes.moved[i] == 0 : std::isnan(carried.changes.moved[i]));
    }
};

QTEST_GUILESS_MAIN(CarryTest)
#include "carry_test.moc"
