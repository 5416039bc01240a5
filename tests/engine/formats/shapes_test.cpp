// Tables that are not simply a row for each point: long ones, exporters', totals, pairs and triangles.
#include "tests/support/readings.h"

#include <fmt/ranges.h>

#include <QTest>

using namespace driftmap;

namespace {

std::string shapedText(const std::string& header, int count, const std::function<std::string(int)>& line) {
    std::string text = header.empty() ? "" : header + '\n';
    for (int i = 0; i < count; ++i)
        text += line(i) + '\n';
    return text;
}

/// Each # of the line becomes a random number, and each @ the row's number.
std::string filledIn(const std::string& header, int count, const std::string& line) {
    Random random(5);
    return shapedText(header, count, [&](int i) {
        std::string text;
        for (const char c : line)
            text += c == '#'   ? fmt::format("{:.3f}", 8 + random.normal())
                    : c == '@' ? std::to_string(i)
                               : std::string(1, c);
        return text;
    });
}

/// Twelve countries and five years, without the last cell.
std::string yearlyRates() {
    return shapedText("Country,Zone,Year,Rate", 59,
                      [](int i) { return fmt::format("c{},z{},{},{}.5", i / 5, i / 5 % 2, 2000 + i % 5, i); });
}

std::string bookRatings() {
    return shapedText("reader,book,rating,timestamp", 400, [](int i) {
        return fmt::format("{},{},{},{}", i / 8, (i / 8 * 7 + i % 8 * 11) % 90, 1 + i * i % 5, 1'500'000'000 + i * i);
    });
}

/// What a saved map would read again.
PreparedDataset readAgain(const Dataset& data) {
    return loadPrepared(data.path, data.decided);
}

} // namespace

class ShapesTest : public QObject {
    Q_OBJECT

private slots:
    void pivotsIndicators() {
        const std::string path = scratchFile("long.csv", yearlyRates() + "c0,z0,2000,2.5\n");
        const PreparedDataset data = loadPrepared(path, {});
        QCOMPARE(featuresOf(data), "2000|2001|2002|2003|2004");
        QCOMPARE(data.id(11), "c11");
        QCOMPARE(labelOf(data), "Zone");
        QCOMPARE(data.table->value(0, 0), 1.5);
        QCOMPARE(data.table->value(2, 3), 13.5);
        QVERIFY(std::isnan(data.table->value(11, 4)));
        VERIFY_CONTAINS(textOf(data.notes), "1 cell with no value as gaps");
        QCOMPARE(data.decided.read.pivot, "Country,Year,Rate");
        QVERIFY(std::ranges::equal(readAgain(data).prepared->matrix().values(), data.prepared->matrix().values()));
        QCOMPARE(readAgain(loadPrepared(scratchFile("summed.csv", yearlyRates() + "Total,,,1740.5\n"), {})).points(),
                 12);
        QCOMPARE(readingOf(path, "pivot=none").points(), 60);
        QCOMPARE(readingOf(path, "pivot=Year,1,Rate").points(), 5);
        QVERIFY_THROWS_EXCEPTION(UsageError, readingOf(path, "pivot=Year,Rate"));
        QVERIFY_THROWS_EXCEPTION(InputError, readingOf(path, "pivot=Year,Town,Rate"));
        QVERIFY_THROWS_EXCEPTION(InputError, readingOf(path, "pivot=Country,Year,Zone"));
    }

    void pivotsNewRowsIntoTheMapsFeatures() {
        ReadOptions options = importOf("pivot=Country,Year,Rate input=table").read;
        options.pivotedLike = PivotedFeatures{{"2000", "2001", "2002"}, true};
        const Table table = readTable(scratchFile("new.csv", "Country,Year,Rate\nn,2002,4.5\nn,1990,7.5\n"), options);
        QCOMPARE(joined(table.featureNames()), "2000|2001|2002");
        QCOMPARE(table.value(0, 0), 0);
        QCOMPARE(table.value(0, 2), 4.5);
    }

    void leavesPanelsAndGridsAlone() {
        const auto rows = [](const char* header, const char* line) {
            const auto make = [&](int i) {
                return fmt::format(fmt::runtime(line), i / 6, i % 6, i * 0.37, i * i * 0.11);
            };
            return readingOf(scratchFile("panel.csv", shapedText(header, 60, make))).points();
        };
        QCOMPARE(rows("firm,year,sales", "f{0},200{1},{2:.2f}"), 10);
        QCOMPARE(rows("firm,year,sales,costs", "f{0},200{1},{2:.2f},{3:.2f}"), 60);
        QCOMPARE(rows("x,y,height", "{0},{1},{2:.2f}"), 60);
    }

    void keepsRatingsSparse() {
        const std::string path = scratchFile("ratings.csv", bookRatings());
        const Dataset data = readingOf(path);
        QCOMPARE(data.points(), 50);
        QCOMPARE(data.table->sparse.value().targets.size(), 400);
        VERIFY_CONTAINS(textOf(data.notes), "as zeros");
        QCOMPARE(readingOf(path, "input=graph").points(), 50 + data.table->codings.size());
        QCOMPARE_LE(readingOf(path, "input=graph pivot=none").points(), 90U);
    }

    void knowsExporters_data() {
        QTest::addColumn<std::string>("text");
        QTest::addColumn<QString>("features");
        const auto add = [](const char* name, const char* header, const char* line, const char* features) {
            QTest::newRow(name) << filledIn(header, 30, line) << features;
        };
        add("Qualtrics",
            "StartDate,Progress,ResponseId,Q1,Q2\nStart Date,Progress,Response ID,Why?,How?\n{1},{2},{3},{4},{5}",
            "2024-05-01,#,R_@,#,#", "Q1|Q2");
        add("SurveyMonkey", "Respondent ID,Collector ID,Rate,,Age\n,,tea,milk,Response", "11@,42,#,#,#",
            "Rate: tea|Rate: milk|Age");
        add("SurveyMonkey, trimmed", "RespondentID,Rate,,Age\n,tea,milk,Response", "11@,#,#,#",
            "Rate: tea|Rate: milk|Age");
        add("Google Forms", "Timestamp,Score,How tall?,How old?", "2024/05/01 10:00,#,#,#", "How tall?|How old?");
        add("REDCap", "record_id,bmi,age,intake_complete", "@,#,#,2", "bmi|age");
        add("CellProfiler", "ImageNumber,AreaShape_Area,AreaShape_Center_X,Location_Center_Y,Texture_Entropy_3",
            "#,#,#,#,#", "AreaShape_Area|Texture_Entropy_3");
        add("cytometry", "FSC-A,SSC-A,CD3,Time", "#,#,#,#", "FSC-A|SSC-A|CD3");
        add("Seurat", "nCount_RNA,percent.mt,a,b", "#,#,#,#", "a|b");
        add("an earlier map", "a,b,UMAP_1,UMAP_2,FlowSOM", "#,#,#,#,#", "a|b");
        add("only an earlier map", "tSNE1,tSNE2,phenograph", "#,#,#", "tSNE1|tSNE2");
        add("Driftmap", "id,x,y,a,b", "p@,1.@4062,-2.@3171,#,#", "a|b");
        add("positions", "id,x,y,a,b", "p@,#,#,#,#", "x|y|a|b");
        add("no exporter", "Progress,Length,Start,Score", "#,#,#,#", "Progress|Length|Start|Score");
    }

    void knowsExporters() {
        QFETCH(const std::string, text);
        const PreparedDataset data = loadPrepared(scratchFile("export.csv", text), {});
        QTEST(featuresOf(data), "features");
        QCOMPARE(data.points(), 30);
        QTEST(featuresOf(readAgain(data)), "features");
    }

    void turnsSamplesBesideFacts() {
        const auto points = [](const char* header, const char* line) {
            const PreparedDataset data = loadPrepared(scratchFile("genes.csv", filledIn(header, 40, line)), {});
            return cellsOf(data, "id") + ' ' + cellsOf(readAgain(data), "id");
        };
        QCOMPARE(points("Geneid,Chr,Start,End,Strand,Length,a,b,c", "g@,1,9@,99@,+,7@,#,#,#"), "a|b|c a|b|c");
        QCOMPARE(points("gene_id,gene_length,a,b,c,d,e,f", "g@,9@7@,#,#,#,#,#,#"), "a|b|c|d|e|f a|b|c|d|e|f");
        QCOMPARE(points("Protein IDs,Peptides,Intensity,Intensity 1,Intensity 2,Intensity 3", "P@,#,#,#,#,#"),
                 "Intensity 1|Intensity 2|Intensity 3 Intensity 1|Intensity 2|Intensity 3");
    }

    void normalizesAbundancesButNoLogarithms() {
        const auto normalizes = [](const char* line, const char* options) {
            const std::string path = scratchFile("tpm.csv", filledIn("gene,a,b,c,d,e,f", 40, line));
            return loadPrepared(path, importOf(options)).prepared->source.preprocessing.counts;
        };
        QVERIFY(normalizes("g@,@#,@#,@#,@#,@#,@#", ""));
        QVERIFY(!normalizes("g@,@#,@#,@#,@#,@#,@#", "counts=no"));
        QVERIFY(!normalizes("g@,#,#,#,#,#,#", ""));
        QVERIFY(!normalizes("g@,@#,@#,@#,@#,@#,-@#", "transpose=yes"));
    }

    void totalsAreNoPoints() {
        const std::string body = "shop,a,b\np,1,10\nq,2,30\nr,3,20\ns,5,10\nt,4,15\n";
        const auto shops = [&](const char* more, const char* options = "") {
            const PreparedDataset data = loadPrepared(scratchFile("totals.csv", body + more), importOf(options));
            return fmt::format("{}", fmt::join(data.cellsOf(0), "|"));
        };
        QCOMPARE(shops("Everything,15,85\n"), "p|q|r|s|t");
        QCOMPARE(shops("Average,3,17\nMax,5,30\n"), "p|q|r|s|t");
        QCOMPARE(shops("East total,15,85\nu,1,2\n"), "p|q|r|s|t|u");
        QCOMPARE(shops("Total Recall,4,12\n"), "p|q|r|s|t|Total Recall");
        QCOMPARE(shops("Total Recall,4,12\nTotal,19,97\n"), "p|q|r|s|t|Total Recall");
        QCOMPARE(shops("Total,15,17\n"), "p|q|r|s|t");
        QCOMPARE(shops("Average,3,17\nMax,4,12\n"), "p|q|r|s|t|Max");
        QCOMPARE(shops("Max,15,80\n"), "p|q|r|s|t|Max");
        QCOMPARE(shops("Total,15,85\n", "totals=keep"), "p|q|r|s|t|Total");
    }

    void readsPairsAsDistances() {
        const std::string pairs = "q,p,1\nr,p,3\nr,q,2\ns,q,4\ns,r,2\nt,s,1\np,q,2\n";
        const PreparedDataset data = loadPrepared(scratchFile("pairs.csv", "one,other,distance\n" + pairs), {});
        QCOMPARE(data.kind(), DataKind::Distances);
        QCOMPARE(cellsOf(data, "id"), "q|p|r|s|t");
        QCOMPARE(data.table->feature(0, 1), 1.5);
        QCOMPARE(data.table->feature(1, 4), 6); // by way of r and s
        QCOMPARE(readAgain(data).table->feature(1, 4), 6);
        QCOMPARE(readingOf(scratchFile("bare.csv", pairs), "input=distances").table->feature(2, 3), 2);
        const PreparedDataset titled =
            loadPrepared(scratchFile("titled.csv", "Ponds\n\none,other,distance\n" + pairs), {});
        QCOMPARE(readAgain(titled).table->feature(1, 4), 6);
        QCOMPARE(readingOf(scratchFile("ties.csv", "from,to,strength\n" + pairs)).kind(), DataKind::Graph);
        QVERIFY_THROWS_EXCEPTION(InputError, readingOf(scratchFile("bad.csv", "from,to,dist\n" + pairs + "t,p,-1\n")));
    }

    void makesANetworkOfLongNeighborLists() {
        const auto line = [](int i) { return fmt::format("{},{},{}", i / 2, i / 2 + 1 + i % 2, 1 + i % 2); };
        const Dataset data = readingOf(scratchFile("near.csv", shapedText("point,neighbor,distance", 12'000, line)));
        const Graph& graph = data.table->graph.value();
        QCOMPARE(graph.targets[0], 1);
        QCOMPARE_GT(graph.weights[0], graph.weights[1]);
    }

    void mirrorsAnyTriangle() {
        Random random(7);
        for (int trial = 0; trial < 200; ++trial) {
            const std::size_t n = 5 + random.below(8);
            const bool lower = random.below(2) == 0;
            const bool diagonal = random.below(2) == 0;
            const bool csv = random.below(3) == 0;
            const bool countLine = !csv && random.below(2) == 0;
            const bool square = countLine && random.below(3) == 0;
            const bool wrapped = !csv && random.below(2) == 0;
            const auto distance = [](std::size_t i, std::size_t j) { return i == j ? 0 : 20 + double(i + j) / 4; };
            std::string text = countLine ? fmt::format("  {}\n", n) : "";
            for (std::size_t j = 0; csv && j < n; ++j)
                text += fmt::format(",t{}{}", j, j + 1 == n ? "\n" : "");
            for (std::size_t i = 0; i < n; ++i) {
                text += fmt::format("t{}", i);
                for (std::size_t j = 0; j < n; ++j) {
                    text += csv ? "," : wrapped && j % 4 == 3 ? "\n  " : " ";
                    if (square || (i == j ? diagonal : (j < i) == lower))
                        text += fmt::format("{:.2f}", distance(i, j));
                }
                text += '\n';
            }
            const Dataset data = readingOf(scratchFile("half.txt", text));
            QVERIFY2(data.kind() == DataKind::Distances && data.points() == n && data.id(1) == "t1", text.c_str());
            for (std::size_t at = 0; at < n * n; ++at)
                QCOMPARE(data.table->feature(at / n, at % n), distance(at / n, at % n));
        }
    }

    void mirrorsTrianglesWithoutNamesOrInTypedFormats() {
        const Dataset bare =
            readingOf(scratchFile("bare.csv", "a,b,c,d,e\n,,,,\n2.5,,,,\n3,2,,,\n2,3,2.25,,\n3,3,2,2,\n"));
        QCOMPARE(cellsOf(bare, "id"), "a|b|c|d|e");
        QCOMPARE(bare.table->feature(2, 3), 2.25);
        const PreparedDataset typed = loadPrepared(
            scratchFile("half.json",
                        "[[null,2.5,3.5,2.5],[null,null,2.25,3],[null,null,null,2.75],[null,null,null,null]]"),
            {});
        QCOMPARE(typed.kind(), DataKind::Distances);
        QCOMPARE(readAgain(typed).table->feature(2, 1), 2.25);
    }

    void namesTheFaultOfATriangle() {
        try {
            readingOf(scratchFile("bad.dist", "5\na\nb 0.1\nc 0.2 0.3\nd 0.1 0.2 0.3\ne 0.1 0.2\n"));
            QFAIL("a short row was accepted");
        } catch (const InputError& error) {
            QCOMPARE(error.message().place.line, 6);
        }
    }

    void prefersTabsToSemicolons() {
        const std::string path =
            scratchFile("lists.tsv", filledIn("name\tkind\tnote\ta\tb\tsites", 20, "n@\tk\tx\t#\t#\t3;4;5;@"));
        QCOMPARE(featuresOf(readingOf(path)), "a|b");
        QCOMPARE(featuresOf(readingOf(scratchFile("padded.csv", filledIn("a;\tb;\tc", 20, "#;\t#;\t#")))), "a|b|c");
    }
};

QTEST_GUILESS_MAIN(ShapesTest)
#include "shapes_test.moc"
