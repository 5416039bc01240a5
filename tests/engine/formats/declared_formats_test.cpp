// What Parquet declares, folders of parts, DOT, LIBSVM, and networks in JSON.
#include "tests/support/readings.h"

#include <QTest>
#include <filesystem>
#include <random>

using namespace driftmap;

namespace {

const Column& declaredColumn(const Dataset& data, const std::string& name) {
    return data.table->columns.at(
        std::size_t(std::ranges::find(data.table->columns, name, &Column::name) - data.table->columns.begin()));
}

/// Such as "a-b:1|a-c:0.5", in alphabetical order.
QString weightedEdgesOf(const Dataset& data) {
    const Graph& graph = data.table->graph.value();
    const std::vector<std::string>& names = data.table->columns[0].cells;
    std::vector<std::string> edges;
    for (std::size_t i = 0; i < graph.size(); ++i)
        for (std::size_t e = graph.offsets[i]; e < graph.offsets[i + 1]; ++e)
            if (names[i] < names[graph.targets[e]])
                edges.push_back(fmt::format("{}-{}:{}", names[i], names[graph.targets[e]], graph.weights[e]));
    std::ranges::sort(edges);
    return joined(edges);
}

Dataset readingOfText(std::string_view text, const std::string& options = {}) {
    return readingOf(scratchFile("unnamed", text), options);
}

QString refusalOfText(std::string_view text, const std::string& options = {}) {
    return errorOf([&] { readingOfText(text, options); });
}

std::string copyAsPart(const std::string& sample, const std::string& name) {
    std::filesystem::create_directories(std::filesystem::path(scratchPath(name)).parent_path());
    return scratchFile(name, contentsOf(samplePath(sample)));
}

} // namespace

class DeclaredFormatsTest : public QObject {
    Q_OBJECT

private slots:
    void followsPandas() {
        const Dataset data = readingOf(samplePath("pandas.parquet"), "features=m0 features=m4");
        QCOMPARE(featuresOf(data), "m0|m1|m2|m3|m4");
        QCOMPARE(cellsOf(data, "index"), "9|4|7|1|3|8");
        QCOMPARE(data.id(0), "9");
        QCOMPARE(declaredColumn(data, "dose").kind, ColumnKind::Categories);
        QCOMPARE(joined(declaredColumn(data, "dose").order), "5|10|20");
        QCOMPARE(joined(declaredColumn(data, "size").order), "low|mid|high");

        const Dataset levels = readingOf(samplePath("levels.parquet"), "features=m0 features=m4");
        QCOMPARE(featuresOf(levels), "m0|m1|m2|m3|m4");
        QCOMPARE(levels.id(5), "3 / 4");
    }

    void readsClassNamesAndSparkVectors() {
        const Dataset narrow = readingOf(samplePath("spark.parquet"));
        QVERIFY(hasSampleValues(narrow));
        QCOMPARE(cellsOf(narrow, "label"), "dog|cat||dog|cat|dog");

        const Table wide = readTable(samplePath("spark.parquet"), importOf("features=words").read);
        QCOMPARE(wide.codings.size(), std::size_t{1} << 18);
        QCOMPARE(wide.sparse.value().targets.size(), 10U);
        QCOMPARE(wide.value(3, wide.codings.size() - 1), 5.0);
        VERIFY_CONTAINS(errorOf([] { readingOf(samplePath("spark.parquet"), "features=words features=features"); }),
                        "cannot be joined");
    }

    void joinsFolderOfParts() {
        const std::vector<std::string> parts{
            copyAsPart("pandas.parquet", "set/site=a%2Fb/day=2/part-0.parquet"),
            copyAsPart("none.parquet", "set/site=a%2Fb/day=10/000000_0"),
            copyAsPart("none.parquet", "set/site=c/day=__HIVE_DEFAULT_PARTITION__/part-0.parquet")};
        for (const char* other : {"set/_metadata", "set/.part-0.parquet.crc", "set/_temporary/part-0.parquet"})
            copyAsPart("none.parquet", other);
        const Dataset data = readingOf(scratchPath("set"));
        QCOMPARE(data.table->rows, 18U);
        QCOMPARE(inputFiles(scratchPath("set"), {}), parts);
        for (const auto& [row, cells] : {std::pair{0U, "a/b|2|"}, {7U, "a/b|10|b"}, {12U, "c||a"}})
            QCOMPARE(joined({declaredColumn(data, "site").cells[row], declaredColumn(data, "day").cells[row],
                             declaredColumn(data, "kind").cells[row]}),
                     cells);
        QCOMPARE(data.table->value(13, 2), 1.5);
        VERIFY_CONTAINS(textOf(data.table->notes), "Some of the parts lack dose");

        copyAsPart("spark.parquet", "set/z.parquet");
        VERIFY_CONTAINS(errorOf([] { readingOf(scratchPath("set")); }), "z.parquet: it shares too few columns");
    }

    void joinsPartsOfSparseVectors() {
        copyAsPart("spark.parquet", "vectors/part-0.parquet");
        copyAsPart("spark.parquet", "vectors/part-1.parquet");
        const Dataset data = readingOf(scratchPath("vectors"));
        QCOMPARE(data.table->value(6, 0), 0.0);
        QCOMPARE(data.table->value(11, 4), 6.0);
    }

    void readsDot() {
        const Dataset data = readingOfText(
            "/* first */ strict DiGraph \"a name\" {\n"
            "# a line of the preprocessor\n"
            "rankdir = LR; node [shape=box]\n"
            "subgraph cluster_0 { label = <<b>Core</b>>; edge [weight=2]; a:out:n -> b -> \"c\" + \"d\" }\n"
            "node [shape=oval]\n"
            "{a b} -> {<e> -1.5} [color=red; weight=4][style=bold] // four edges\n"
            "a -> e [weight=1]\n"
            "\"q\\\"\" [note=\"alone\"]\n"
            "}\n");
        QCOMPARE(cellsOf(data, "id"), "a|b|cd|e|-1.5|q\"");
        QCOMPARE(weightedEdgesOf(data), "-1.5-a:1|-1.5-b:1|a-b:0.5|a-e:0.25|b-cd:0.5|b-e:1");
        QCOMPARE(cellsOf(data, "shape"), "box|box|box|oval|oval|oval");
        QCOMPARE(cellsOf(data, "cluster"), "Core|Core|Core|||");
        QCOMPARE(labelOf(data), "cluster");
        QCOMPARE(weightedEdgesOf(readingOfText("graph\n{a--b[len=2] b--c[weight=9]}", "weight=len")), "a-b:1|b-c:0.5");
    }

    void refusesDamagedDot() {
        VERIFY_CONTAINS(refusalOfText("graph {\na -- b\nb -- ;\n}"), "line 3");
        VERIFY_CONTAINS(refusalOfText("graph { a -- b"), "cut short");
        VERIFY_CONTAINS(refusalOfText("graph " + std::string(10'000, '{')), "nested");
        std::string nodes;
        for (int i = 0; i < 5000; ++i)
            nodes += fmt::format("{} ", i);
        VERIFY_CONTAINS(refusalOfText(fmt::format("graph {{ {{{0}}} -- {{{0}}} }}", nodes)), "multiply");
    }

    void readsLibsvm() {
        const Dataset data = readingOfText("# made by hand\n+1 qid:4 3:2 1:0.5 # first\n-1 qid:4\n2,5 qid:7 2:1e-3\n");
        QCOMPARE(featuresOf(data), "f1|f2|f3");
        QCOMPARE(cellsOf(data, "label"), "1|-1|2,5");
        QCOMPARE(cellsOf(data, "qid"), "4|4|7");
        QCOMPARE(cellsOf(data, "comment"), "first||");
        QCOMPARE(data.table->value(1, 0), 0.0);
        QCOMPARE(featuresOf(readingOfText("1 0:1\n2 1:1\n3 3000000:1\n")), "f0|f1|f3000000");
        VERIFY_CONTAINS(refusalOfText("1 1:1\n2 1:2\n3 1:x\n"), "line 3");
        VERIFY_CONTAINS(refusalOfText("1 1:1\n2 1:2 1:3\n"), "comes twice");
        QCOMPARE(readingOfText("1.5 10:30\n2.5 11:45\n0.5 9:15\n").table->detectedAs("format"), "delimited text");
    }

    void readsBackRandomLibsvm() {
        std::mt19937 random(1);
        for (const std::size_t width : {6U, 5000U}) {
            std::map<std::pair<std::size_t, std::size_t>, double> values{{{0, 0}, 0.5}};
            std::string text = "0 0:0.5\n";
            for (std::size_t i = 1; i < 40; ++i, text += '\n') {
                text += std::to_string(i % 3);
                for (std::size_t j = random() % width; j < width; j += 1 + random() % width)
                    text += fmt::format(" {}:{}", j, values[{i, j}] = double(random() % 999) / 8);
            }
            const Table table = readTable(scratchFile("random", text), {});
            QCOMPARE(table.sparse.has_value(), width > 2000);
            for (const auto& [cell, value] : values)
                QCOMPARE(table.value(cell.first, cell.second), value);
        }
    }

    void readsBackRandomDot() {
        std::mt19937 random(1);
        const std::array gaps{" ", "\r\n", "/* -- */", "// }\n"};
        const std::array spellings{"n{}", "\"n{}\"", "<n{}>", "\"n\"+\"{}\"", "n{}:p", "{{n{}}}"};
        for (int round = 0; round < 20; ++round) {
            std::string dot = "graph {";
            std::string list = "source,target\n";
            for (int edge = 0; edge < 20; ++edge) {
                for (const bool first : {true, false}) {
                    const auto node = random() % 12;
                    dot += fmt::format(fmt::runtime(spellings[random() % spellings.size()]), node);
                    dot.append(gaps[random() % gaps.size()]).append(first ? "--" : "");
                    list += fmt::format("n{}{}", node, first ? ',' : '\n');
                }
            }
            QCOMPARE(weightedEdgesOf(readingOfText(dot + '}')), weightedEdgesOf(readingOfText(list)));
            QVERIFY(!refusalOfText(dot.substr(0, 8 + random() % (dot.size() - 8))).isEmpty());
        }
    }

    void readsNodesAndLinks() {
        for (const char* text :
             {R"({"nodes": [{"id": "a", "g": 1}, {"id": "b", "g": 2}, {"id": "c"}, {"id": "d", "g": 1}], )"
              R"("edges": [{"source": "a", "target": "b", "weight": 2}, {"source": "c", "target": "b"}]} )",
              R"({"links": [{"source": 0, "target": 1, "value": 2}, {"source": 2, "target": 1, "value": 1}], )"
              R"("nodes": [{"name": "a", "g": 1}, {"name": "b", "g": 2}, {"name": "c"}, {"name": "d", "g": 1}]} )",
              R"({"elements": {"nodes": [{"data": {"id": "a", "g": 1}}, {"data": {"id": "b", "g": 2}}, )"
              R"({"data": {"id": "c"}}, {"data": {"id": "d", "g": 1}}], "edges": [ )"
              R"({"data": {"source": "a", "target": "b", "weight": 2}}, {"data": {"source": "c", "target": "b"}}]}} )",
              R"([{"data": {"id": "a", "g": 1}}, {"data": {"id": "b", "g": 2}}, {"data": {"id": "c"}}, )"
              R"({"data": {"source": "a", "target": "b", "weight": 2}}, {"data": {"id": "d", "g": 1}}, )"
              R"({"data": {"source": "c", "target": "b"}}] )"}) {
            const Dataset data = readingOfText(text);
            QCOMPARE(weightedEdgesOf(data), "a-b:1|b-c:0.5");
            QCOMPARE(cellsOf(data, "g"), "1|2||1");
        }
        const std::string links =
            R"("links": [{"source": 1, "target": 2}, {"source": 2, "target": 3}, {"source": 3, "target": 1}]})";
        VERIFY_CONTAINS(refusalOfText(R"({"nodes": [1, 2, 3, 2], )" + links), "nodes 2 and 4 have the same id");
        const std::string path = scratchFile("alone.json", R"({"nodes": [1, 2, 3, 4], )" + links);
        QCOMPARE(readTable(path, {}).rows, 4U);
    }

    void choosesListInJson() {
        const char* const text = R"({"a": [[1, 2.5], [3, 1], [2, 7], [9, 9]], "b": [[1, 2.5], [5, 1], [2, 0]]})";
        QCOMPARE(readingOfText(text).table->detectedAs("matrices"), "a, b");
        QCOMPARE(readingOfText(text).table->rows, 4U);
        QCOMPARE(readingOfText(text, "matrix=b").table->rows, 3U);
        VERIFY_CONTAINS(refusalOfText(text, "matrix=c"), "It has a");
    }

    void mendsLoneSurrogates() {
        const Dataset data = readingOfText(R"([{"t": "a\ud83d", "v": 1.5}, {"t": "\ude00\ud83d\ude00", "v": 2}, )"
                                           R"({"t": "\\ud83d", "v": 7}] )");
        QCOMPARE(cellsOf(data, "t"), "a\uFFFD|\uFFFD\U0001F600|\\ud83d");
    }

    void tellsArraysApartByCase() {
        QVERIFY(hasSampleValues(readingOf(samplePath("cases.npz"))));
        QCOMPARE(readingOf(samplePath("cases.npz"), "matrix=x").table->codings.size(), 2U);
    }

    void addsUpWeightsOverTime() {
        const char* const text =
            R"(<gexf><graph mode="dynamic"><nodes><node id="a"/><node id="b"/><node id="c"/></nodes> )"
            R"(<edges><edge source="a" target="b" weight="1"><attvalues><attvalue for="weight" value="3" start="1" end="2"/> )"
            R"(<attvalue for="weight" value="5" start="2"/></attvalues></edge><edge source="b" target="c" weight="2"/> )"
            R"(</edges></graph></gexf> )";
        QCOMPARE(weightedEdgesOf(readingOfText(text)), "a-b:1|b-c:0.25");
        QCOMPARE(weightedEdgesOf(readingOfText(text, "weight=none")), "a-b:1|b-c:1");
    }
};

QTEST_APPLESS_MAIN(DeclaredFormatsTest)
#include "declared_formats_test.moc"
