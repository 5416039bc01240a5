// What is guessed about a file, and the ordinary tables that no guess may catch.
#include "engine/formats/saved_file.h"
#include "tests/support/readings.h"

#include <QTest>

using namespace driftmap;

namespace {

std::string noise(int count) {
    static Random random(3);
    std::string cells;
    for (int j = 0; j < count; ++j)
        cells += fmt::format("{}{:.3f}", j > 0 ? "," : "", 5 + random.normal());
    return cells;
}

std::string linesOf(const std::string& header, int count, const std::function<std::string(int)>& line) {
    std::string text = header.empty() ? "" : header + '\n';
    for (int i = 0; i < count; ++i)
        text += line(i) + '\n';
    return text;
}

std::string countsFile() {
    std::string header = "gene";
    for (int j = 0; j < 12; ++j)
        header += fmt::format(",cell{}", j);
    Random random(1);
    return scratchFile("counts.csv", linesOf(header, 200, [&](int i) {
                           std::string line = fmt::format("GENE{}", i);
                           for (int j = 0; j < 12; ++j)
                               line += fmt::format(",{}", random.below(3) == 0 ? random.below(std::size_t(i) + 2) : 0);
                           return line;
                       }));
}

} // namespace

class GuessesTest : public QObject {
    Q_OBJECT

private slots:
    void joinsLabelsById() {
        const std::string data =
            scratchFile("keyed.csv", linesOf("name,a,b", 6, [](int i) { return fmt::format("s{},{}", i, noise(2)); }));
        const std::string labels =
            scratchFile("labels.tsv", "kind\tkey\nx\ts5\ny\ts0\nz\tother\nx\ts2\ny\ts1\nw\ts4\n");
        const Dataset joined = readingOf(data, "labels=" + labels);
        QCOMPARE(cellsOf(joined, "kind"), "y|y|x||w|x");
        VERIFY_CONTAINS(textOf(joined.notes), "5 of 6 rows, and has 1 line");
        QCOMPARE(cellsOf(readingOf(data, "labels=" + scratchFile("plain.csv", "kind\na\nb\nc\nd\ne\nf\n")), "kind"),
                 "a|b|c|d|e|f");
    }

    void turnsGenesByCells() {
        const std::string path = countsFile();
        const PreparedDataset data = loadPrepared(path, {});
        QCOMPARE(data.points(), 12);
        QCOMPARE(data.id(11), "cell11");
        QCOMPARE_GT(data.prepared->preparation.find<ScaleToTotal>()->total, 0);
        VERIFY_CONTAINS(textOf(data.notes), "--no-transpose");
        QCOMPARE(readingOf(path, "transpose=no").points(), 200);
        const Dataset asked = readingOf(scratchFile("t.csv", "name,a,b,c\nx,1,2,3\ny,4,5,6.5\n"), "transpose=yes");
        QCOMPARE(featuresOf(asked), "x|y");
        QCOMPARE(asked.table->feature(2, 1), 6.5);
    }

    void findsVectorsInCells() {
        for (const char* form : {"\"[{0}, {0}.25, {0}.5, {0}.75, {1}]\"", "[ {0}.  {0}.25 {0}.5\t{0}.75 {1}e0 ]",
                                 "\"({0},{0}.25,{0}.5,{0}.75,{1})\"", "\"{{{0},{0}.25,{0}.5,{0}.75,{1}}}\""}) {
            const Dataset data =
                readingOf(scratchFile("v.csv", linesOf("tokens,vector", 6, [&](int i) {
                                          return fmt::format("{},", i * i) + fmt::format(fmt::runtime(form), i, i + 1);
                                      })));
            QVERIFY2(hasSampleValues(data), form);
            QCOMPARE(cellsOf(data, "tokens"), "0|1|4|9|16|25");
        }
        const PreparedDataset bits = loadPrepared(
            scratchFile("bits.csv", linesOf("weight,bits", 30,
                                            [](int i) {
                                                return fmt::format("{},{:064b}", noise(1),
                                                                   0x9E3779B97F4A7C15 * std::uint64_t(i + 1));
                                            })),
            {});
        QCOMPARE(bits.table->codings.size(), 64);
        QCOMPARE(Recipe().settings(bits.shape()).metric, Metric::Jaccard);
    }

    void keepsIdsAndClassesOut_data() {
        QTest::addColumn<std::string>("text");
        QTest::addColumn<QString>("features");
        const auto add = [](const char* name, const char* header, const char* line, const char* features) {
            const auto make = [&](int i) {
                return fmt::format(fmt::runtime(line), fmt::arg("x", noise(3)), fmt::arg("class", i % 3),
                                   fmt::arg("id", 100'000 + i * 7919 % 1000 * 13));
            };
            QTest::newRow(name) << linesOf(header, 60, make) << features;
        };
        add("class last", "", "{x},{class}", "f1|f2|f3");
        add("id and class first", "", "{id},{class},{x}", "f3|f4|f5");
        add("id by name", "ID number,a,b,c", "{id},{x}", "a|b|c");
        add("beside components", "PC1,PC2,PC3,age", "{x},{id}", "PC1|PC2|PC3");
        add("ARFF", "@relation r\n@attribute a real\n@attribute b real\n@attribute c real\n@attribute k {0,1,2}\n@data",
            "{x},{class}", "a|b|c");
        add("cytometry", "Time,CD3,CD4,CD8", "{x},{id}", "Time|CD3|CD4|CD8");
        add("a count with a name", "height,weight,age,children", "{x},{class}", "height|weight|age|children");
        add("a price", "price,a,b,c", "{id},{x}", "price|a|b|c");
    }

    void keepsIdsAndClassesOut() {
        QFETCH(const std::string, text);
        QTEST(featuresOf(readingOf(scratchFile("roles.txt", text))), "features");
    }

    void believesDeclarations() {
        const auto tabbed = [](std::string text) {
            std::ranges::replace(text, ',', '\t');
            return text;
        };
        const auto line = [](int i) { return fmt::format("{},{},{}", i % 4, i * i, noise(2)); };
        const Dataset orange =
            readingOf(scratchFile("o.tab", tabbed(linesOf("k,m,a,b\nd,c,c,c\nclass,meta,,", 9, line))));
        QCOMPARE(featuresOf(orange), "a|b");
        QCOMPARE(labelOf(orange), "k");
        const Dataset plink = readingOf(scratchFile("p.eigenvec", tabbed(linesOf("#FID,IID,PC1,PC2", 9, line))));
        QCOMPARE(featuresOf(plink), "PC1|PC2");
        QCOMPARE(plink.id(3), "9");
    }

    void findsNetworks() {
        const auto edges = [](const char* header, const char* line) {
            const auto make = [&](int i) {
                return fmt::format(fmt::runtime(line), fmt::arg("a", i % 20), fmt::arg("b", (i % 20 + 1 + i / 20) % 20),
                                   fmt::arg("w", 1 + i % 4), fmt::arg("t", 1'400'000'000 + i * 1000));
            };
            return scratchFile("network.txt", linesOf(header, 60, make));
        };
        for (const auto& [header, line, lightest] : {std::tuple{"% sym posweighted", "{a} {b} {w} {t}", 0.25F},
                                                     {"# FromNodeId\tToNodeId", "{a}\t{b}\t{t}", 1.0F},
                                                     {"protein1 protein2 combined_score", "p{a} p{b} {w}", 0.25F},
                                                     {"lender,borrower,timestamp", "n{a},n{b},{t}", 1.0F}}) {
            const Dataset data = readingOf(edges(header, line));
            QVERIFY2(data.table->graph, header);
            QCOMPARE((std::array{data.points(), data.table->graph->targets.size() / 2}),
                     (std::array<std::size_t, 2>{20, 60}));
            QCOMPARE(std::ranges::min(data.table->graph->weights), lightest);
        }
        QCOMPARE(std::ranges::min(
                     readingOf(edges("source,target,score", "{a},{b},{w}"), "weight=none").table->graph->weights),
                 1.0F);
        QVERIFY(!readingOf(edges("width,height,depth", "{a},{b},{w}")).table->graph);

        const Dataset gexf = readingOf(qgetenv("DRIFTMAP_TESTS").toStdString() + "/fuzz/seeds/gexf");
        QCOMPARE((std::array{gexf.points(), gexf.table->graph->targets.size() / 2}),
                 (std::array<std::size_t, 2>{3, 2}));
        QCOMPARE(cellsOf(gexf, "k"), "x|d|d");
    }

    void tellsSquaresApart() {
        const auto kindOf = [](const std::function<double(int, int)>& value) {
            std::string csv;
            std::string market = "%%MatrixMarket matrix array real general\n12 12\n";
            for (int at = 0; at < 144; ++at) {
                csv += fmt::format("{}{}", value(at / 12, at % 12), at % 12 == 11 ? '\n' : ',');
                market += fmt::format("{}\n", value(at % 12, at / 12));
            }
            return std::pair(readingOf(scratchFile("s.csv", csv)).kind(),
                             readingOf(scratchFile("s.mtx", market)).kind());
        };
        QCOMPARE(kindOf([](int i, int j) { return std::abs(i * i - j * j); }),
                 std::pair(DataKind::Distances, DataKind::Distances));
        QCOMPARE(kindOf([](int i, int j) { return i != j && (i + j) % 3 == 0 ? i * j + 1 : 0; }),
                 std::pair(DataKind::Graph, DataKind::Graph));
        QCOMPARE(kindOf([](int i, int j) { return std::sin(i * 12 + j); }),
                 std::pair(DataKind::Table, DataKind::Table));
    }

    void aRowOfUnitsIsNoPoint() {
        const PreparedDataset data = loadPrepared(scratchFile("u.csv", "a,b\n-,-\n１２,3\n4,５.５\n7,1\n"), {});
        QCOMPARE(data.points(), 3);
        VERIFY_NEAR(data.table->feature(0, 0), 12, 1e-5);
        VERIFY_NEAR(data.table->feature(1, 1), 5.5, 1e-5);
    }

    void decisionsRepeatTheReading() {
        for (const std::string& path :
             {countsFile(), samplePath("book.xlsx"), samplePath("embeddings.parquet"), samplePath("lzf.h5ad"),
              samplePath("arrays.npz"),
              scratchFile("c.data", linesOf("", 60, [](int i) { return fmt::format("{},{}", noise(3), i % 3); }))}) {
            const PreparedDataset guessed = loadPrepared(path, {});
            const PreparedDataset decided = loadPrepared(path, guessed.decided);
            QCOMPARE(decided.describeReading(*decided.prepared), guessed.describeReading(*guessed.prepared));
            QVERIFY2(std::ranges::equal(decided.prepared->matrix().values(), guessed.prepared->matrix().values()),
                     path.c_str());
        }
    }

    /// Release 0.1 saved this map of a table whose last column it took for a feature.
    void anOldMapKeepsItsReading() {
        const std::string folder = qgetenv("DRIFTMAP_TESTS").toStdString() + "/saved/";
        QCOMPARE(readingOf(folder + "class-last.csv").table->codings.size(), 3);
        Map resumed = resume(readSavedMap(folder + "version1-class-last.driftmap"), folder + "class-last.csv");
        QCOMPARE(resumed.data->table->codings.size(), 4);
        resumed.run.value().step();
        QVERIFY(isFinite(resumed.run.value().layout()));
    }
};

QTEST_GUILESS_MAIN(GuessesTest)
#include "guesses_test.moc"
