#include "engine/base/core/parallel.h"
#include "engine/embedding/prepare/batch_regression.h"
#include "engine/embedding/quality/evaluator.h"
#include "engine/embedding/settings/table.h"
#include "engine/formats/added_rows.h"
#include "tests/support/fixtures.h"

#include <QTest>
#include <fmt/format.h>

using namespace driftmap;

namespace {

constexpr std::size_t cells = 600;

std::size_t typeOf(std::size_t i) {
    return i % 4;
}
/// The last type is in the first sample alone.
std::size_t sampleOf(std::size_t i) {
    return typeOf(i) == 3 ? 0 : i / 4 % 2;
}

std::string cellsCsv(const std::function<std::string(std::size_t)>& sampleName = [](std::size_t i) {
    return fmt::format("s{}", sampleOf(i));
}) {
    const Matrix rows = blobRows(cells, 12, 4, 30);
    std::string csv = "v1,v2,v3,v4,v5,v6,v7,v8,v9,v10,v11,v12,sample,site,cell_type\n";
    for (std::size_t i = 0; i < cells; ++i) {
        for (std::size_t j = 0; j < rows.columns(); ++j)
            csv += fmt::format("{},", rows(i, j) + (j == 0   ? 6.0F * float(sampleOf(i))
                                                    : j == 1 ? float(i / 8 % 2)
                                                             : 0));
        csv += fmt::format("{},{},type {}\n", sampleName(i), i / 8 % 2, typeOf(i));
    }
    return csv;
}

std::shared_ptr<const Dataset> cellsFrom(const std::string& csv = cellsCsv()) {
    ImportOptions options;
    options.scale = Scale::None;
    return std::make_shared<PreparedDataset>(loadPrepared(scratchFile("cells.csv", csv), options));
}

/// Among each point's ten nearest in the map.
double shareOfOthers(const Layout& layout, std::size_t (*kindOf)(std::size_t)) {
    const NeighborLists near = nearestInMap(layout, allIndices(cells), 10);
    double others = 0;
    for (std::size_t i = 0; i < cells; ++i)
        for (const Index j : near.of(i))
            others += kindOf(i) != kindOf(j) ? 0.1 / cells : 0;
    return others;
}

} // namespace

class IntegrationTest : public QObject {
    Q_OBJECT

private slots:
    void samplesMixAndTypesStayApart() {
        const auto data = cellsFrom();
        const Run plain = finishedRun(data);
        QCOMPARE_LT(shareOfOthers(plain.layout(), sampleOf), 0.03);
        VERIFY_CONTAINS(textOf(plain.notes()), "--batch sample removes");
        for (const Run& run : {finishedRun(data, "batch=sample"), finishedRun(data, "batch=sample,site"),
                               finishedRun(data, "batch=sample integrate=off normalize=on", "end:integrate=on")}) {
            QCOMPARE_GT(shareOfOthers(run.layout(), sampleOf), 0.3); // of 0.375 at best
            QCOMPARE_LT(shareOfOthers(run.layout(), typeOf), 0.002);
            const QString notes = textOf(run.notes());
            VERIFY_CONTAINS(notes, "Of the same cell_type: 100.0% → 100.0%");
            QVERIFY(!notes.contains("confounded") && !notes.contains("clusters follow"));
        }
        QCOMPARE(finishedRun(data, "batch=sample integrate=off").layout(), plain.layout());
    }

    void datesAreBatchesAlsoAmongTheFeatures() {
        ImportOptions options;
        options.read.roles["sample"] = Role::Feature;
        const std::string csv = cellsCsv([](std::size_t i) { return std::to_string(20240101 + sampleOf(i)); });
        const auto data = std::make_shared<PreparedDataset>(loadPrepared(scratchFile("dated.csv", csv), options));
        const Run run(stagesOf(data), settingsOf("batch=sample"));
        QCOMPARE(run.data().batches.value().levels, 2);
        VERIFY_CONTAINS(textOf(run.notes()), "sample is left out of the distances");
    }

    void theRegressionIsTheRidgeSolution() {
        // With masses 30 and 10 at the means 1 and 5, and λ = 0.2 × 0.5 × 40, a term is mass × (mean − intercept) /
        // (mass + λ).
        BatchRegression regression({0.5, 0.5}, 1, 1);
        for (const auto& [level, mass, mean] : {std::tuple(0U, 30.0F, 1.0F), std::tuple(1U, 10.0F, 5.0F)}) {
            Matrix sums(1, 2);
            sums(0, 0) = mass * mean;
            sums(0, 1) = mass;
            regression.add({level}, sums);
        }
        const auto [intercepts, terms] = regression.solve();
        const double intercept = (30.0 / 34 + 5 * 10.0 / 14) / (30.0 / 34 + 10.0 / 14);
        VERIFY_NEAR(intercepts(0, 0), intercept, 1e-5);
        VERIFY_NEAR(terms(0, 0), 30 * (1 - intercept) / 34, 1e-5);
        VERIFY_NEAR(terms(1, 0), 10 * (5 - intercept) / 14, 1e-5);
    }

    void itRepeatsOnAnyNumberOfThreads() {
        const auto data = cellsFrom();
        const auto corrected = [&](int threads) {
            const ThreadScope scope(threads);
            const Run run(stagesOf(data), settingsOf("batch=sample,site"));
            return std::vector(run.data().matrix().values().begin(), run.data().matrix().values().end());
        };
        QCOMPARE(corrected(1), corrected(3));
    }

    void newRowsOfAKnownBatchAreCorrectedAlike() {
        const auto data = cellsFrom();
        const Run run = finishedRun(data, "batch=sample,site");
        QCOMPARE(addRows(*data, run, scratchFile("same.csv", cellsCsv())).placement.layout, run.layout());
        const AddedRows unknown =
            addRows(*data, run, scratchFile("new.csv", cellsCsv([](std::size_t) { return "other"; })));
        VERIFY_CONTAINS(textOf(unknown.data.notes), "600 rows have no sample that the map has");
        QVERIFY(isFinite(unknown.placement.layout));
    }

    void batchesThatStayApartAreNotCalledRemoved() {
        VERIFY_CONTAINS(textOf(finishedRun(cellsFrom(), "batch=sample epochs=0").notes()), "Removed the batch effect");
        const auto byType = cellsFrom(cellsCsv([](std::size_t i) { return fmt::format("s{}", typeOf(i) / 2); }));
        const QString notes = textOf(finishedRun(byType, "batch=sample epochs=0").notes());
        VERIFY_CONTAINS(notes, "could not merge the batches of sample");
        QVERIFY(!notes.contains("Removed the batch effect"));
    }

    void awkwardBatchesGetNotes() {
        const auto notesWith = [](const std::function<std::string(std::size_t)>& name) {
            const Run run = finishedRun(cellsFrom(cellsCsv(name)), "batch=sample epochs=10");
            return isFinite(run.layout()) ? textOf(run.notes()) : QString();
        };
        VERIFY_CONTAINS(notesWith([](std::size_t) { return "one"; }), "sample has the same value in every row");
        const QString gappy = notesWith([](std::size_t i) { return i == 0 ? "lone" : i % 7 == 0 ? "" : "usual"; });
        VERIFY_CONTAINS(gappy, "1 row is alone in its batch");
        VERIFY_CONTAINS(gappy, "sample is blank in 85 rows");
        VERIFY_CONTAINS(notesWith([](std::size_t i) { return fmt::format("s{}", typeOf(i) / 2); }),
                        "sample is confounded with cell_type");
        VERIFY_CONTAINS(errorOf<UsageError>([] { finishedRun(cellsFrom(), "batch=donor"); }), "no column \"donor\"");
    }

    void theSwitchFollowsTheColumnsAndIsLogged() {
        Settings settings;
        QCOMPARE(settings.get("integrate"), "off");
        settings.set("batch", R"(a,"b,""c""","none")");
        QCOMPARE(settings.batch, (std::vector<std::string>{"a", "b,\"c\"", "none"}));
        QCOMPARE(settings.get("batch"), R"(a,"b,""c""","none")");
        QCOMPARE(settings.get("integrate"), "on");
        QCOMPARE(differences({}, settings).size(), 1);
        settings.integrate = false;
        QCOMPARE(differences({}, settings).size(), 2);
    }
};

QTEST_APPLESS_MAIN(IntegrationTest)
#include "integration_test.moc"
