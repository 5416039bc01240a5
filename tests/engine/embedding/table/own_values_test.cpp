// The input's own values and gaps can be had back, whatever preparation does.
#include "engine/map/exports/coordinates.h"
#include "engine/map/findings/contrast.h"
#include "engine/map/findings/point_values.h"
#include "tests/support/readings.h"

#include <charconv>

using namespace driftmap;

class OwnValuesTest : public QObject {
    Q_OBJECT

private slots:
    void shortestDecimalIsWhatPrintingGives() {
        Random random(1);
        for (int trial = 0; trial < 20'000; ++trial) {
            const int digits = 1 + int(random.below(6));
            const std::string text =
                fmt::format("{:.{}e}", random.normal() * std::pow(10.0, random.normal() * 6), digits - 1);
            QCOMPARE(std::bit_cast<std::uint64_t>(shortestDecimal(float(std::stod(text)))),
                     std::bit_cast<std::uint64_t>(std::stod(text)));
            const auto any = float(random.normal() * std::pow(10.0, random.normal() * 6));
            QVERIFY(float(shortestDecimal(any)) == any);
        }
    }

    void everyDoubleComesBack() {
        Random random(2);
        constexpr std::size_t rows = 300;
        std::vector<std::array<double, 5>> values;
        std::string csv = "a,b,c,d,e\n";
        for (std::size_t i = 0; i < rows; ++i) {
            const double any = random.uniform() - 0.5;
            values.push_back({any, i == 7 ? 0 : 1e12 + any, any * 1e-200, double(random.below(1 << 30)),
                              std::ldexp(any, int(random.below(600)) - 300)});
            csv += fmt::format("{}\n", fmt::join(values.back(), ","));
        }
        const std::string path = scratchFile("doubles.csv", csv);
        const Dataset plain = readingOf(path);
        const Dataset turned = readingOf(path, "transpose=yes");
        const Dataset fewer = readingOf(path, "ignore=b");
        for (std::size_t i = 0; i < rows; ++i) {
            for (std::size_t j = 0; j < 5; ++j) {
                QVERIFY(plain.table->value(i, j) == values[i][j]);
                QVERIFY(turned.table->value(j, i) == values[i][j]);
            }
            QVERIFY(fewer.table->value(i, 3) == values[i][4]);
        }
    }

    void shortNumbersNeedNothingMore() {
        QVERIFY(readingOf(scratchFile("short.csv", blobsCsv(200, 6, 2))).table->exact.empty());
    }

    void aPlainMatrixIsNotCopied() {
        const auto data = blobs(100, 8, 2);
        QCOMPARE(data->prepared->matrix().row(0), data->table->features.row(0));
    }

    void aSelectionIsExportedAsTheFileHasIt() {
        const std::string path =
            scratchFile("events.csv", "FSC-A,CD3,CD4\n134698,0.1234567890123,5\n90210.5,,7\n3,1e-09,8\n4,2,9\n");
        const PreparedDataset data = loadPrepared(path, importOf("scale=arcsinh"));
        QCOMPARE(selectionCsv(data, Layout(4, 2), allIndices(3)),
                 "id,x,y,FSC-A,CD3,CD4\n1,0,0,134698,0.1234567890123,5\n2,0,0,90210.5,,7\n3,0,0,3,1e-09,8\n");
    }

    void filledGapsAreNoMeasurements() {
        const std::string path = scratchFile("gaps.csv", "a,b\n100,1\n,9\n300,3\n1,4\n2,2\n,6\n3,7\n");
        const PreparedDataset data = loadPrepared(path, importOf("scale=log1p"));
        const PointValues shown = ValueRegistry(data).values({ValueKey::Column, "a"});
        QCOMPARE(shown.numbers[0], 100.0);
        QVERIFY(std::isnan(shown.numbers[1]));
        const std::vector<Contrast> contrasts =
            contrastsOf({data, *data.prepared, nullptr}, {true, true, true, false, false, false, false}, {}, 1);
        QCOMPARE(contrasts.at(0).variable.title(), "a");
        QCOMPARE(contrasts[0].inside, 200.0);
        QCOMPARE(contrasts[0].outside, 2.0);
    }

    void aSubsetSharesTheTableAndIsPreparedAnew() {
        const std::string path = scratchFile("subset.csv", blobsCsv(90, 4, 3));
        const PreparedDataset all = loadPrepared(path, importOf("scale=standard rows=11-90"));
        const PreparedDataset read = loadPrepared(path, importOf("scale=standard rows=11-40"));
        std::filesystem::remove(path);
        const PreparedDataset subset = subsetOf(all, allIndices(30));
        QCOMPARE(subset.table, all.table);
        QCOMPARE(subset.rows, read.rows);
        QVERIFY(std::ranges::equal(subset.prepared->matrix().values(), read.prepared->matrix().values()));
    }

    void preparationIsRedoneDuringARun() {
        const std::string path = scratchFile("units.csv", blobsCsv(120, 4, 3));
        const auto unscaled = std::make_shared<PreparedDataset>(loadPrepared(path, importOf("scale=none")));
        const auto scaled = std::make_shared<PreparedDataset>(loadPrepared(path, importOf("scale=standard")));
        Run run = finishedRun(unscaled, {}, "10:scale=standard");
        QCOMPARE(run.stages().affinities()->weights, finishedRun(scaled).stages().affinities()->weights);
        // A change that cannot be made leaves the run as it was.
        const Layout before = run.layout();
        VERIFY_CONTAINS(errorOf([&] { run.change(settingsOf("scale=log1p")); }), "above -1");
        QVERIFY(run.layout() == before && run.data().standardized);
        run.change({});
        QCOMPARE(&run.data(), run.stages().given().get());
    }

    void aNoteGoesWithTheChangeThatMendsIt() {
        Run run(stagesOf(blobs(60, 8, 3, 12)), settingsOf("neighbors=5"));
        VERIFY_CONTAINS(textOf(run.notes()), "falls into 3 components");
        run.change(settingsOf("neighbors=40"));
        QVERIFY2(!textOf(run.notes()).contains("falls into"), qPrintable(textOf(run.notes())));
    }
};

QTEST_GUILESS_MAIN(OwnValuesTest)
#include "own_values_test.moc"
