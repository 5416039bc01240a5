// A column's kind comes from its values, and files of further kinds are read or named.
#include "engine/formats/added_rows.h"
#include "engine/formats/parquet/pandas_times.h"
#include "engine/formats/saved/saved_map.h"
#include "engine/map/cells/numbers.h"
#include "engine/map/findings/log_base.h"
#include "tests/support/readings.h"

using namespace driftmap;

namespace {

using KindCell = std::function<std::string(std::size_t row, Random&)>;

/// 240 rows with three measurements, amid which the given columns stand.
std::string amidMeasures(const std::string& names, const KindCell& cell) {
    const Matrix rows = blobRows(240, 3, 2, 9);
    Random random(4);
    std::string csv = "width," + names + ",depth,flow\n";
    for (std::size_t i = 0; i < rows.rows(); ++i)
        csv += fmt::format("{:.3f},{},{:.3f},{:.3f}\n", rows(i, 0), cell(i, random), rows(i, 1), rows(i, 2));
    return scratchFile("kinds.csv", csv);
}

KindCell oneOf(const std::vector<std::string>& cells) {
    return [cells](std::size_t, Random& random) { return cells[random.below(cells.size())]; };
}

KindCell wholeFrom(std::size_t least, std::size_t count, const char* form = "{}") {
    return [=](std::size_t, Random& random) { return fmt::format(fmt::runtime(form), least + random.below(count)); };
}

bool isMeasured(const KindCell& cell) {
    return readingOf(amidMeasures("thing", cell)).table->columns[1].role == Role::Feature;
}

} // namespace

class KindsTest : public QObject {
    Q_OBJECT

private slots:
    void flagsCodesIdsAndDatesAreNoMeasurements() {
        QVERIFY(!isMeasured(oneOf({"1", "2"})));
        QVERIFY(!isMeasured(oneOf({"201", "305", "702", "703"})));
        QVERIFY(!isMeasured(
            [](std::size_t row, Random& random) { return std::to_string(61000 + 4 * row + random.below(4)); }));
        QVERIFY(!isMeasured(wholeFrom(700'000'000, 90'000'000)));
        QVERIFY(!isMeasured(wholeFrom(1'600'000'000, 5000, "{}000")));
        QVERIFY(!isMeasured(wholeFrom(10, 19, "202103{}")));
        QVERIFY(!isMeasured(wholeFrom(1, 28, "{}032021")));
        QVERIFY(!isMeasured(wholeFrom(44'000, 900)));
        QVERIFY(!isMeasured(oneOf({"3h", "6h", "12h", "24h"})));
    }

    void countsRatingsAndAmountsAreMeasurements() {
        QVERIFY(isMeasured(oneOf({"3", "4", "5", "6", "8"})));
        QVERIFY(isMeasured(oneOf({"1", "2", "3", "4", "5", "99"})));
        QVERIFY(isMeasured(oneOf({"100", "250", "500"})));
        QVERIFY(isMeasured(wholeFrom(20'000, 900'000)));
        QVERIFY(isMeasured(wholeFrom(10'000'000, 80'000'000)));
        QVERIFY(isMeasured(
            [](std::size_t, Random& random) { return fmt::format("{:.0f}", 42'000 + 1200 * random.normal()); }));
        QVERIFY(isMeasured(oneOf({"<0.5", "0.7", "1.2", "3.4", "8"})));
        QVERIFY(isMeasured(wholeFrom(40, 60, "{} kg")));
        QVERIFY(isMeasured(oneOf({"1", "2", "3", "4", "5", "Don't know"})));
        QVERIFY(!isMeasured(oneOf({"1", "2", "3", "4", "5", "refused", "unknown"})));
        const std::string signs = amidMeasures("thing", oneOf({"1", "2", "3", "4", "5", "refused", "unknown"}));
        QCOMPARE(featuresOf(readingOf(signs, "missing-values=refused,unknown")), "width|thing|depth|flow");
    }

    void quantitiesHaveAValueAndAUnit() {
        for (const auto& [text, value, unit] :
             std::initializer_list<std::tuple<const char*, double, const char*>>{{"60 kg", 60, "kg"},
                                                                                 {"$1.4 B", 1.4e9, ""},
                                                                                 {"3.5k", 3500, ""},
                                                                                 {"19M", 19e6, ""},
                                                                                 {"300 K", 300, "k"},
                                                                                 {"5m", 5, "m"},
                                                                                 {"-1,200.5 m2", -1200.5, "m2"},
                                                                                 {"2 years", 2, "year"},
                                                                                 {"2 million", 2e6, ""},
                                                                                 {"21°C", 21, "°c"}}) {
            const Quantity quantity = parseQuantity(text, '.').value_or(Quantity{NAN, "none"});
            QVERIFY2(quantity.value == value && quantity.unit == unit, text);
        }
        for (const char* text : {"kg", "A12", "12", "10-20", "1a2b", "12 High Street Leeds", "2020-01-02"})
            QVERIFY2(!parseQuantity(text, '.'), text);
        Random random(1);
        constexpr std::string_view letters = "019.,- $kMBe\xC2\xA0'(";
        for (int turn = 0; turn < 20'000; ++turn) {
            std::string text(random.below(8), ' ');
            std::ranges::generate(text, [&] { return letters[random.below(letters.size())]; });
            QVERIFY(std::isfinite(parseQuantity(text, turn % 2 == 0 ? '.' : ',').value_or(Quantity()).value));
        }
        const Dataset mixed = readingOf(amidMeasures("mass", [](std::size_t row, Random&) {
            return row == 5 ? "2 lb" : row == 6 ? "0.2 kg" : fmt::format("{} g", 100 + row % 50);
        }));
        QVERIFY(mixed.table->feature(4, 1) == 104 && std::isnan(mixed.table->feature(5, 1)));
        const auto data = std::make_shared<PreparedDataset>(loadPrepared(mixed.path, {}));
        QCOMPARE(data->table->feature(6, 1), 200);
        const Run run = finishedRun(data, "epochs=10");
        const QStringList lines = QString::fromStdString(contentsOf(mixed.path)).split('\n');
        QCOMPARE(addRows(*data, run, scratchFile("one.csv", (lines[0] + '\n' + lines[7]).toStdString()))
                     .placement.layout.at(0),
                 run.layout().at(6));
    }

    void dummiesAreOneColumnAlsoInSavedMapsAndNewRows() {
        for (const KindCell& cells :
             {oneOf({"1,0,0", "0,1,0", "0,0,1"}),
              oneOf({"True,False,False", "False,True,False", "False,False,True", "False,False,False"})}) {
            const std::string path = amidMeasures("town_Lyon,town_Oslo,town_Porto", cells);
            const auto data = std::make_shared<PreparedDataset>(loadPrepared(path, importOf("features=town")));
            QCOMPARE(data->prepared->featureCount(), 4);
            QCOMPARE(Classes(data->table->columns.back().cells).names.back(), "Porto");
            const Map map = resume(reopened(mapOf(data, finishedRun(data, "epochs=10"))));
            QVERIFY(std::ranges::equal(map.prepared()->matrix().values(), data->prepared->matrix().values()));
            const std::string one =
                scratchFile("one.csv", QString::fromStdString(contentsOf(path)).section('\n', 0, 1).toStdString());
            QCOMPARE(addRows(*map.data, map.run.value(), one).placement.layout.at(0), map.layout->at(0));
        }
        QVERIFY(readingOf(amidMeasures("has_a,has_b", oneOf({"1,0", "0,1", "1,1", "0,0"}))).table->dummies.empty());
    }

    void categoriesAreComparedInCompatibilityForm() {
        const PreparedDataset data = loadPrepared(amidMeasures("city", oneOf({"M\u00E1laga", "Ma\u0301laga", "Lyon"})),
                                                  importOf("features=city"));
        QCOMPARE(data.prepared->encoded.at("city")->values().columns(), 1);
        QCOMPARE(Classes(data.cellsOf(1)).names.size(), 2);
    }

    void theFirstColorIsTheLabelThatIsKeptApart() {
        const auto cells = [](std::size_t row, Random& random) {
            return fmt::format("{},{}", "abc"[random.below(3)], row % 2 == 0 ? "yes" : "no");
        };
        QCOMPARE(labelOf(readingOf(amidMeasures("type,converted", cells))), "converted");
    }

    void headersAndOddCellsAreTold() {
        std::string words = R"("","Party","V1","V2")"
                            "\n";
        std::string units = "guest,city,room,nights,price\n,,,(days),(EUR)\n";
        std::string hashes = "a,b,c\n";
        for (int i = 0; i < 40; ++i) {
            words += fmt::format(R"("{}","{}","{}","{}")"
                                 "\n",
                                 i + 1, i % 2 == 0 ? "left" : "right", "yn"[i % 3 % 2], "yn"[i % 5 % 2]);
            units += fmt::format("G{},{},{},{},{}.5\n", i, i % 2 == 0 ? "Lyon" : "Oslo",
                                 i % 3 == 0 ? "single" : "double", i % 7, i * i);
            hashes += fmt::format("{},{}.5 p,{}.25\n", i % 10 == 0 ? "########" : std::to_string(i % 7), i, i * i);
        }
        for (const std::string& text : {words, units, hashes})
            QCOMPARE(readingOf(scratchFile("odd.csv", text)).points(), 40);
    }

    void countsUnderBarcodesArePreparedAsCounts() {
        Random random(1);
        std::string csv;
        for (int j = 0; j < 60; ++j)
            csv += fmt::format(",G{}", j);
        for (int i = 0; i < 64; ++i) {
            csv += fmt::format("\nACGTACGTAC{}{}{}-1", "ACGT"[i % 4], "ACGT"[i / 4 % 4], "ACGT"[i / 16]);
            for (int j = 0; j < 60; ++j)
                csv += fmt::format(",{}", random.below(9));
        }
        QVERIFY(loadPrepared(scratchFile("cells.csv", csv), {}).prepared->preparation.find<ScaleToTotal>());
    }

    void roundedValuesDoNotPassForLogarithmsOfCounts() {
        Random random(1);
        const auto rounded = [&](std::size_t, std::size_t) { return std::round(7000 + 1000 * random.normal()) / 1000; };
        const ThreadScope one(1);
        Table genes = tableOfNumbers(12, 60, rounded, {});
        QCOMPARE(expressionScaleOf(genes, allIndices(12)).kind, ExpressionScale::Unknown);
        genes.mayBeLog2 = true;
        QCOMPARE(expressionScaleOf(genes, allIndices(12)).kind, ExpressionScale::PlainLog2);
    }

    void timesAreSpelledAsPandasShowsThem() {
        const auto spelled = [](const char* cell, const char* type, const char* zone = "") {
            TypedColumn column{.name = "t", .texts = {cell, ""}};
            spellTimes(column, type, zone);
            return column.texts[0] + column.texts[1];
        };
        QCOMPARE(spelled("600", "period[M]"), "2020-01");
        QCOMPARE(spelled("-1", "period[Q-DEC]"), "1969Q4");
        QCOMPARE(spelled("2610", "period[W-SUN]"), "2019-12-30/2020-01-05");
        QCOMPARE(spelled("438289", "period[h]"), "2020-01-01 01:00");
        QCOMPARE(spelled("12700800000000000", "timedelta64[ns]"), "147 days");
        QCOMPARE(spelled("-600", "timedelta64[s]"), "-1 days +23:50:00");
        QCOMPARE(spelled("2023-12-31 15:30:00+00:00", "", "Asia/Tokyo"), "2024-01-01 00:30:00+09:00");
        QCOMPARE(spelled("2024-07-01 02:00:00.500+00:00", "", "America/New_York"), "2024-06-30 22:00:00.500-04:00");
    }

    void whatASheetHidesIsLeftOut() {
        const Dataset data = readingOf(samplePath("hidden.xlsx"));
        QVERIFY(data.points() == 4 && data.table->codings.size() == 4);
        VERIFY_CONTAINS(textOf(data.notes), "2 rows and 1 column that the sheet hides");
    }

    void anArchiveOfOneFileIsThatFile() {
        QVERIFY(hasSampleValues(readingOf(samplePath("one_table.zip"), "features=a features=e")));
    }

    void otherFormatsAreNamed() {
        using namespace std::string_literals;
        for (const auto& [bytes, name] : {std::pair{"##fileformat=VCFv4.2\n#CHROM\tPOS\n1\t2\n"s, "plink2"},
                                          {">seq one\nACGTACGTACGTAA\n"s, "FASTA"},
                                          {"aspirin\n\n\n  2  1  0  0999 V2000\n"s, "RDKit"},
                                          {"\xFF\xFF\xFF\xFF\x88\5\0\0\x10\0"s, "Arrow stream"},
                                          {std::string(12, '\0') + "\xC2\xEA\x81\x60\xB3\x14", "read_sas"}})
            VERIFY_CONTAINS(errorOf([text = bytes] { readingOf(scratchFile("other.dat", text)); }), name);
    }
};

QTEST_GUILESS_MAIN(KindsTest)
#include "kinds_test.moc"
