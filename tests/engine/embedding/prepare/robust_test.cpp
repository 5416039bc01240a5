// No one column may decide a default map, unless the map says so.
#include "engine/embedding/prepare/prepare.h"
#include "engine/formats/added_rows.h"
#include "engine/formats/saved/saved_map.h"
#include "engine/map/exports/methods.h"
#include "engine/map/exports/report.h"
#include "tests/support/readings.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

using namespace driftmap;

namespace {

using CellOfRow = std::function<std::string(std::size_t row, Random&)>;

/// 360 rows of five measurements in different units, with further columns. Row i is in blob i % groups.
std::string plantCsv(const std::string& names, const CellOfRow& more, std::size_t groups = 3) {
    const Matrix rows = blobRows(360, 5, groups, 9);
    Random random(5);
    std::string csv = "width,depth,flow,load,wear," + names + '\n';
    for (std::size_t i = 0; i < rows.rows(); ++i)
        csv += fmt::format("{:.2f},{:.1f},{:.3f},{:.3f},{:.3f},{}\n", 900 + 30 * rows(i, 0), 5000 + 100 * rows(i, 1),
                           rows(i, 2), rows(i, 3), rows(i, 4), more(i, random));
    return scratchFile("plant.csv", csv);
}

/// How often a point's nearest in the prepared data differs from it, over how often it would by chance.
double mixingOf(const PreparedData& data, const std::function<bool(std::size_t)>& has) {
    const auto shared = std::make_shared<PreparedData>(prepare(data.source, {}));
    const NeighborLists lists = neighborsIn(Space(shared, Metric::Euclidean), 10, NeighborSearch::Exact);
    double differing = 0;
    double share = 0;
    for (std::size_t i = 0; i < lists.size(); ++i) {
        share += has(i) ? 1 / double(lists.size()) : 0;
        differing += double(std::ranges::count_if(lists.of(i), [&](Index j) { return has(i) != has(j); }));
    }
    return differing / double(lists.indices.size()) / (2 * share * (1 - share));
}

std::string treatmentOf(const PreparedData& data, const std::string& name) {
    const auto column = std::ranges::find(data.source.table->columns, name, &Column::name);
    return listed(data.treatments.at(std::size_t(column - data.source.table->columns.begin())).phrases());
}

bool isMarked(std::size_t row) {
    return hashed(row, 1) % 5 == 0;
}

} // namespace

class RobustTest : public QObject {
    Q_OBJECT

private slots:
    void noSingleValuePartsTheRows_data() {
        QTest::addColumn<QString>("marked");
        QTest::addColumn<QString>("usual"); // ~ stands for a measurement around 60, and ^ for a skewed one
        QTest::newRow("a flag") << "1"
                                << "0";
        QTest::newRow("a word") << "north"
                                << "south";
        QTest::newRow("a code for a gap") << "-999"
                                          << "~";
        QTest::newRow("a zero for a gap") << "0"
                                          << "~";
        QTest::newRow("nines above a long tail") << "9999"
                                                 << "^";
        QTest::newRow("the least float") << "-3.4028235e38"
                                         << "~";
        QTest::newRow("a blank") << ""
                                 << "~";
        QTest::newRow("a sign") << "n.d."
                                << "~";
        QTest::newRow("zeros beside a logarithm") << "0"
                                                  << "^";
    }

    void noSingleValuePartsTheRows() {
        QFETCH(QString, marked);
        QFETCH(QString, usual);
        const std::string path = plantCsv("extra", [&](std::size_t row, Random& random) {
            const double noise = random.normal();
            if (isMarked(row) || (usual != "~" && usual != "^"))
                return (isMarked(row) ? marked : usual).toStdString();
            return fmt::format("{:.3f}", usual == "~" ? 60 + 5 * noise : 50 * std::exp(noise));
        });
        const PreparedDataset data = loadPrepared(path, importOf("features=extra"));
        QCOMPARE_GT(mixingOf(*data.prepared, isMarked), usual == "^" ? 0.3 : 0.5);
        QCOMPARE_GT(purity(finishedRun(std::make_shared<Dataset>(data)).layout(), 3), 0.95);
    }

    void columnsThatAgreeAndARealGapStillPartThem() {
        const std::string agreeing = plantCsv(
            "a,b,c,d", [](std::size_t row, Random&) { return isMarked(row) ? "x,x,x,x" : "y,y,y,y"; }, 1);
        QCOMPARE_LT(mixingOf(*loadPrepared(agreeing, importOf("features=a features=b features=c features=d")).prepared,
                             isMarked),
                    0.1);
        const std::string gap = plantCsv(
            "altitude",
            [](std::size_t row, Random& random) {
                return fmt::format("{:.0f}", (isMarked(row) ? 2000 : 500) + 20 * random.normal());
            },
            1);
        const auto data = std::make_shared<PreparedDataset>(loadPrepared(gap, {}));
        QCOMPARE_LT(mixingOf(*data->prepared, isMarked), 0.1);
        const QJsonObject island =
            QJsonDocument::fromJson(reportJson(mapOf(data, finishedRun(data)), {}).c_str())["islands"][0].toObject();
        QCOMPARE(island["column"].toString(), "altitude");
        QCOMPARE(island["size"].toInt(), std::ranges::count_if(allIndices(360), isMarked));
        VERIFY_CONTAINS(island["value"].toString(), " to 20");
    }

    void zerosThatSeveralMeasurementsShareAreReal() {
        const std::string path = plantCsv(
            "rpm,power,pressure",
            [](std::size_t row, Random& random) {
                const auto running = [&] { return 50 + 3 * random.normal(); };
                return isMarked(row) ? "0,0,0" : fmt::format("{:.2f},{:.2f},{:.2f}", running(), running(), running());
            },
            1);
        const PreparedDataset data = loadPrepared(path, {});
        VERIFY_CONTAINS(textOf(data.notes), "are 0 in the same rows");
        QCOMPARE_LT(mixingOf(*data.prepared, isMarked), 0.2);
    }

    void aCodeIsFoundAmongCoordinatesAndInASquareNumberOfColumns() {
        for (const std::size_t width : {3, 49, 64}) {
            Matrix rows = blobRows(300, width, 1);
            for (std::size_t i = 0; i < rows.rows(); i += 4)
                rows(i, 2) = -9999;
            const Source source{
                std::make_shared<Table>(tableOfNumbers(std::move(rows))), allIndices(300), {}, width == 3};
            QCOMPARE(prepare(source, {}).treatments[2].gapCodes, std::vector{-9999.0});
        }
    }

    void aStrayCellSetsNoScaleAndClaimsNoShare() {
        const auto table = [](bool stray) {
            return plantCsv("altitude", [=](std::size_t row, Random& random) {
                const double value = 500 + 20 * random.normal();
                return fmt::format("{:.1f}", stray && row == 7 ? -9999 : value);
            });
        };
        const PreparedDataset clean = loadPrepared(table(false), {});
        const PreparedDataset dirty = loadPrepared(table(true), {});
        for (const Index row : {0, 100, 359})
            VERIFY_NEAR(dirty.prepared->matrix()(row, 5), clean.prepared->matrix()(row, 5), 0.05);
        VERIFY_CONTAINS(textOf(dirty.notes), "-9999 in altitude (row 8)");
        QCOMPARE_LT(loadPrepared(table(true), importOf("scale=none")).prepared->shares[5], 0.1);
    }

    void aFewWideColumnsDoNotSwampManyAnswers() {
        Random random(1);
        std::string csv = "height,";
        for (int j = 0; j < 60; ++j)
            csv += fmt::format("likes {}{}{}", char('a' + j / 8), char('a' + j % 8), j < 59 ? ',' : '\n');
        for (int i = 0; i < 200; ++i) {
            csv += fmt::format("{:.0f}", 170 + 9 * random.normal());
            for (int j = 0; j < 60; ++j)
                csv += fmt::format(",{}{}", i % 40 == j ? 99 : 1 + random.below(5), j < 59 ? "" : "\n");
        }
        const PreparedDataset data = loadPrepared(scratchFile("answers.csv", csv), {});
        QCOMPARE_LT(data.prepared->shares[0], 0.03);
        QCOMPARE(treatmentOf(*data.prepared, "likes ab"), "99 is a gap and 5 gaps filled");
    }

    void cleanColumnsOfOneUnitKeepTheirValues() {
        const PreparedDataset data = loadPrepared(scratchFile("clean.csv", blobsCsv(200, 30, 3)), {});
        QVERIFY(data.prepared->robust && !data.prepared->reshaped);
        QCOMPARE(data.prepared->matrix().row(0), data.table->features.row(0));
    }

    void groupsOfUnequalSizeAreNoSkew() {
        for (std::uint64_t seed = 0; seed < 20; ++seed) {
            const Matrix rows = blobRows(240, 6, 3 + seed % 4, 30, seed);
            for (std::size_t j = 0; j < 6; ++j) {
                std::vector<double> values(240);
                std::ranges::transform(allIndices(240), values.begin(), [&](Index i) { return rows(i, j); });
                QVERIFY(!SortedColumn(values).isSkewed());
            }
        }
    }

    void choicesOverruleItAndAreTold() {
        const std::string path = plantCsv("income", [](std::size_t row, Random& random) {
            return isMarked(row) ? "-99" : fmt::format("{:.2f}", 1 + std::exp(1.5 * random.normal()));
        });
        const auto data = std::make_shared<PreparedDataset>(loadPrepared(path, {}));
        VERIFY_CONTAINS(treatmentOf(*data->prepared, "income").c_str(), "log, -99 is a gap");
        const Run run = finishedRun(data, "epochs=20", "10:column-scale=width=rank,income=linear");
        QCOMPARE(treatmentOf(run.data(), "income"), "linear");
        VERIFY_CONTAINS(methodsParagraph(mapOf(data, run)).c_str(), "ranks replaced the values of width");
        VERIFY_CONTAINS(methodsParagraph(mapOf(data, finishedRun(data, "epochs=5"))).c_str(),
                        "taken as missing: -99 in income");
        QVERIFY(std::ranges::equal(resume(reopened(mapOf(data, run))).run.value().data().matrix().values(),
                                   run.data().matrix().values()));

        const PreparedDataset named = loadPrepared(path, importOf("scale=standard missing-values=income=-99"));
        QVERIFY(std::isnan(named.table->feature(std::size_t(*std::ranges::find_if(named.rows, isMarked)), 5)));
        VERIFY_CONTAINS(errorOf<UsageError>([] { Settings().set("column-scale", "a=cubic"); }), "NAME=log");
        QVERIFY(!finishedRun(data, "epochs=5 metric=cosine").data().robust);
    }

    void newRowsAreTreatedAlikeAndEachByItself() {
        const std::string path = plantCsv("income,rating", [](std::size_t row, Random& random) {
            return (isMarked(row) ? "-99" : fmt::format("{:.2f}", 1 + std::exp(1.5 * random.normal()))) +
                   fmt::format(",{}", 1 + random.below(3));
        });
        const auto data = std::make_shared<PreparedDataset>(loadPrepared(path, {}));
        const Run run = finishedRun(data, "epochs=20");
        const QStringList lines = QString::fromStdString(contentsOf(path)).split('\n');
        for (Index row = 0; row < 12; ++row) {
            const std::string one = scratchFile("one.csv", (lines[0] + '\n' + lines[row + 1]).toStdString());
            QCOMPARE(addRows(*data, run, one).placement.layout.at(0), run.layout().at(row));
        }
    }

    void aScoreThatRepeatsALabelIsNamed() {
        const std::string path = plantCsv("score,left", [](std::size_t row, Random& random) {
            return fmt::format("{:.4f},{}", (isMarked(row) ? 0.97 : 0.01) + 0.02 * random.uniform(),
                               isMarked(row) ? "yes" : "no");
        });
        const PreparedDataset data = loadPrepared(path, {});
        VERIFY_CONTAINS(data.describeReading(*data.prepared).c_str(), "score merely repeats left");
        QVERIFY(prepare(*data.source, {.columnWeights = {{"score", 0}}}).cautions.empty());
        QVERIFY(
            loadPrepared(plantCsv("kind", [](std::size_t row, Random&) { return std::string(1, "abc"[row % 3]); }), {})
                .prepared->cautions.empty());
    }

    void repeatedRowsCountOnceInTheChecks() {
        for (const std::size_t groups : {1, 3}) {
            std::vector<Index> repeated = allIndices(2400);
            std::ranges::transform(repeated, repeated.begin(), [](Index i) { return i % 240; });
            const auto data = datasetOf(blobRows(240, 6, groups).selectRows(repeated));
            Map map = mapOf(data, finishedRun(data, "epochs=5"));
            map.find(Finding::Errors);
            QCOMPARE(map.findings.grouping->sizes(), std::vector(groups, 2400 / groups));
            QCOMPARE_LT(map.findings.leiden->count(), 15U);
        }
    }

    void aClusterIsHighOnlyWhereNoneIsHigher() {
        Random random(1);
        std::string csv = "level,x1,x2\n";
        for (int i = 0; i < 300; ++i)
            csv += fmt::format("{:.2f},{:.2f},{:.2f}\n", std::array{0, 0, 0, 22, 34}[i % 5] + random.normal(),
                               random.normal(), random.normal());
        const auto data = std::make_shared<PreparedDataset>(loadPrepared(scratchFile("levels.csv", csv), {}));
        Map map = mapOf(data, finishedRun(data, "epochs=5"));
        map.setResolution(0.1);
        map.find(Finding::Clusters);
        QVERIFY(map.findings.clusters->nameOf(4).starts_with("high level"));
        QVERIFY(!map.findings.clusters->nameOf(3).starts_with("high level"));
    }
};

QTEST_GUILESS_MAIN(RobustTest)
#include "robust_test.moc"
