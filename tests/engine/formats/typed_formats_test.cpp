// Parquet, workbooks, archives, JSON, FCS and HDF5, mostly as their own libraries wrote them.
#include "engine/formats/parquet/parquet.h"
#include "tests/support/readings.h"

#include <QTest>
#include <filesystem>

using namespace driftmap;

namespace {

using namespace std::string_view_literals;

std::string fcsOf(const std::string& keywords, std::string_view data) {
    const std::size_t end = 58 + keywords.size();
    return fmt::format("FCS3.1    {:8}{:8}{:8}{:8}{:8}{:8}{}{}", 58, end - 1, end, end + data.size() - 1, 0, 0,
                       keywords, data);
}

} // namespace

class TypedFormatsTest : public QObject {
    Q_OBJECT

private slots:
    void readsParquetInEveryCompression() {
        for (const std::string codec : {"none", "snappy", "gzip", "brotli", "lz4", "zstd"}) {
            const Dataset data = readingOf(samplePath(codec + ".parquet"), "features=m0 features=m4");
            QVERIFY2(hasSampleValues(data), codec.c_str());
            QCOMPARE(featuresOf(data), "m0|m1|m2|m3|m4");
            QCOMPARE(data.id(1), "1152921504606846977");
            QCOMPARE(cellsOf(data, "kind"), "a|b|a|b|a|b");
        }
    }

    void readsParquetInEveryEncoding() {
        const std::map<std::string, QString> expected{
            {"deltas", "5|-1099511627776||7"},
            {"lengths", "a|||ünï"},
            {"prefixes", "apple|apply|ape|"},
            {"split", "0.1||-2.5|30000001024"},
            {"truth", "True|False||True"},
            {"day", "1969-12-31|2024-02-29||"},
            {"moment", "1969-12-31 23:59:59.999|2023-11-14 22:13:20||1970-01-01 00:00:00"},
            {"price", "-1.25||300.5|0"},
            {"half", "1.5|-2|0|0.25"},
            {"unsigned", "4294967295|0|1|2"},
            {"list", "[1, 2]|||[nan, 4]"},
            {"meta.size", "1|||4"}};
        for (const char* name : {"encodings.parquet", "dictionaries.parquet"}) {
            Notes notes;
            const std::vector<TypedColumn> columns = readParquetColumns(contentsOf(samplePath(name)), notes);
            QCOMPARE(columns.size(), expected.size());
            for (const TypedColumn& column : columns)
                QCOMPARE(joined({column.text(0), column.text(1), column.text(2), column.text(3)}),
                         expected.at(column.name));
            VERIFY_CONTAINS(textOf(notes), "picture, since it holds binary data");
            VERIFY_CONTAINS(textOf(notes), "nested, since it holds lists of lists");
        }
    }

    void takesListsAsTheFeatures() {
        std::string lines;
        for (int i = 0; i < 6; ++i)
            lines += fmt::format(
                R"({{"id": "{1}", "meta": {{"tokens": 7{0}}}, "embedding": [{0}, {0}.25, {0}.5, {0}.75, {2}]}})"
                "\n",
                i, char('u' + i), i + 1);
        std::string array = '[' + lines.substr(0, lines.size() - 1) + ']';
        std::ranges::replace(array, '\n', ',');
        for (const std::string& path :
             {samplePath("embeddings.parquet"), scratchFile("a.jsonl", lines), scratchFile("a.json", array),
              scratchFile("b.json", "{\"n\": 6, \"data\": " + array + '}')}) {
            const Dataset data = readingOf(path);
            QVERIFY2(hasSampleValues(data), path.c_str());
            QCOMPARE(data.table->codings.size(), 5);
            QCOMPARE(data.id(5), "z");
        }
        VERIFY_CONTAINS(errorOf([&] { readingOf(scratchFile("c.jsonl", lines + "{\"id\": }\n")); }), "line 7");
        VERIFY_CONTAINS(errorOf([&] { readingOf(scratchFile("e.jsonl", "# a comment\n" + lines)); }), "line 1");
        VERIFY_CONTAINS(errorOf([&] { readingOf(scratchFile("d.json", "[{\"a\":" + std::string(100'000, '['))); }),
                        "nested");
    }

    void choosesASheetAndKeepsItsDates() {
        const Dataset data = readingOf(samplePath("book.xlsx"), "features=m0 features=m4");
        QVERIFY(hasSampleValues(data));
        QCOMPARE(featuresOf(data), "m0|m1|m2|m3|m4");
        QVERIFY(cellsOf(data, "when").endsWith("2024-02-28|2024-02-29"));
        QVERIFY(cellsOf(data, "kind").startsWith("a, \"x\"|b"));
        VERIFY_CONTAINS(textOf(data.notes), "--sheet");
        QCOMPARE(readingOf(samplePath("book.xlsx"), "sheet=about").table->rows, 1);
        VERIFY_CONTAINS(errorOf([] { readingOf(samplePath("book.xlsx"), "sheet=Other"); }), "It has: About and Data");
        VERIFY_CONTAINS(errorOf([] { readingOf(samplePath("none.parquet"), "sheet=Other"); }),
                        "--sheet is for workbooks");
    }

    void readsArchivesOfArrays() {
        const Dataset data = readingOf(samplePath("arrays.npz"));
        QVERIFY(hasSampleValues(data));
        QCOMPARE(labelOf(data), "y");
        QCOMPARE(data.id(3), "1152921504606846979");
        QCOMPARE(readingOf(samplePath("arrays.npz"), "matrix=small").table->rows, 3);
        QVERIFY(hasSampleValues(readingOf(samplePath("sparse.npz"))));
        const Dataset fortran = readingOf(samplePath("fortran.npy"));
        for (std::size_t at = 0; at < 24; ++at)
            QCOMPARE(fortran.table->feature(at / 6, at % 6), double(at));
    }

    void readsAnnDataOfAnyAge() {
        const Dataset components = readingOf(samplePath("lzf.h5ad"));
        QVERIFY(hasSampleValues(components));
        VERIFY_CONTAINS(textOf(components.notes), "--matrix X");
        QVERIFY(cellsOf(components, "number").endsWith("|1152921504606846981"));
        QCOMPARE(components.table->layouts.size(), 1);
        QCOMPARE(components.table->layouts[0].second.at(2), (Vector3{2, 2.25, 0}));
        QVERIFY(hasSampleValues(readingOf(samplePath("lzf.h5ad"), "matrix=X"), 1e9));
        QCOMPARE(featuresOf(readingOf(samplePath("lzf.h5ad"), "matrix=frame")), "a|b|c|d|e");
        const Dataset legacy = readingOf(samplePath("legacy.h5ad"));
        QVERIFY(hasSampleValues(legacy));
        QCOMPARE(cellsOf(legacy, "kind"), "a|b|a|b|a|b");
        const Dataset ranger = readingOf(samplePath("cell_ranger_2.h5"));
        QVERIFY(hasSampleValues(ranger));
        QCOMPARE(featuresOf(ranger), "A|B|C|D|E");
    }

    void joinsSamplesByGene() {
        std::filesystem::create_directory(scratchPath("geo"));
        for (const auto& [name, genes] : {std::pair{"1_{}_sick", "g1\tA\ng2\tB\n"}, {"2_{}_well", "g3\tC\ng1\tA\n"}}) {
            const auto file = [pattern = name](const char* part, const char* ending) {
                return "geo/GSM" + fmt::format(fmt::runtime(pattern), part) + ending;
            };
            scratchFile(file("matrix", ".mtx"),
                        "%%MatrixMarket matrix coordinate integer general\n2 3 2\n1 1 5\n2 3 7\n");
            scratchFile(file("barcodes", ".tsv"), "x\ny\nz\n");
            scratchFile(file("genes", ".tsv"), genes);
        }
        const Dataset data = readingOf(scratchPath("geo"));
        QCOMPARE(featuresOf(data), "A|B|C");
        QCOMPARE(data.classes().names.size(), 2);
        QCOMPARE(data.id(3), "GSM2_well_x");
        QCOMPARE(data.table->feature(3, 2), 5.0);
        QCOMPARE(data.table->feature(5, 0), 7.0);
        QCOMPARE(readingOf(scratchPath("geo/GSM2_matrix_well.mtx")).table->rows, 3);
    }

    void compensatesAndTransformsEvents() {
        const std::string keywords = "/$DATATYPE/F/$BYTEORD/1,2,3,4/$PAR/3/$TOT/3/$P1N/FL1/$P1S/CD4//8/$P1B/32/$P2N/"
                                     "FL2/$P2B/32/$P3N/Time/$P3B/32/$SPILLOVER/2,FL1,FL2,1,0.5,0,1/";
        const std::array<float, 9> events{100, 50, 1, 0, 300, 2, 600, 310, 3};
        const std::string path =
            scratchFile("a.fcs", fcsOf(keywords, {reinterpret_cast<const char*>(events.data()), sizeof events}));
        const Dataset data = readingOf(path);
        QCOMPARE(featuresOf(data), "CD4/8|FL2");
        QCOMPARE(data.table->feature(0, 1), 0.0);
        QCOMPARE(data.table->feature(2, 1), 10.0);
        QCOMPARE(readingOf(path, "matrix=raw").table->feature(2, 1), 310.0);
        VERIFY_NEAR(loadPrepared(path, {}).prepared->features(1, 1), std::asinh(2.0), 1e-6);
        VERIFY_CONTAINS(errorOf([&] { readingOf(scratchFile("b.fcs", fcsOf(keywords, "few bytes"))); }),
                        "promises 3 events");

        // Ten bits of sixteen, behind an amplifier of four decades.
        const std::string older =
            fcsOf("\\$DATATYPE\\I\\$BYTEORD\\4,3,2,1\\$PAR\\1\\$P1B\\16\\$P1R\\1024\\$P1E\\4,0\\$P1S\\\\$P1N\\FL1\\",
                  "\xF2\x00\x01\x00\x00\x00"sv);
        VERIFY_NEAR(readingOf(scratchFile("c.fcs", older)).table->feature(0, 0), 100, 1e-3);
    }

    void damageGivesAnErrorOrATable() {
        Random random(5);
        for (const char* name :
             {"encodings.parquet", "dictionaries.parquet", "snappy.parquet", "book.xlsx", "arrays.npz"}) {
            const std::string whole = contentsOf(samplePath(name));
            InputFile half(name, whole.substr(0, whole.size() / 2));
            VERIFY_CONTAINS(errorOf([&] { readStream(half, {}); }), "cut short");
            int refused = 0;
            for (int trial = 0; trial < 150; ++trial) {
                std::string bytes = whole;
                for (int change = 0; change < 3; ++change)
                    bytes[random.below(bytes.size())] = char(random.below(256));
                InputFile file(name, bytes);
                refused += errorOf([&] { readStream(file, {}); }).isEmpty() ? 0 : 1;
            }
            QCOMPARE_GT(refused, 30);
        }
    }
};

QTEST_GUILESS_MAIN(TypedFormatsTest)
#include "typed_formats_test.moc"
