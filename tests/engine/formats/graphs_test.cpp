#include "tests/support/fixtures.h"

#include <QStringEncoder>
#include <fmt/format.h>

using namespace driftmap;

namespace {

/// A ring with random chords, on nodes numbered from 1. Weights are whole numbers.
struct Sample {
    std::size_t nodes;
    std::map<std::pair<Index, Index>, int> edges;

    explicit Sample(Random random) : nodes(8 + random.below(12)) {
        for (Index i = 0; i < 2 * nodes; ++i) {
            const Index from = i % nodes + 1;
            const Index to = (i < nodes ? i + 1 : random.below(nodes)) % nodes + 1;
            if (from != to)
                edges[std::minmax(from, to)] = 1 + int(random.below(9));
        }
    }

    std::string eachEdge(const char* pattern) const {
        std::string text;
        for (const auto& [ends, weight] : edges)
            text += fmt::format(fmt::runtime(pattern), ends.second, ends.first, weight);
        return text;
    }

    std::string eachNode(const char* pattern) const {
        std::string text;
        for (std::size_t i = 1; i <= nodes; ++i)
            text += fmt::format(fmt::runtime(pattern), i, i % 2);
        return text;
    }

    int weight(Index i, Index j) const { return edges.contains(std::minmax(i, j)) ? edges.at(std::minmax(i, j)) : 0; }

    std::string eachRow(bool sparse) const {
        std::string text;
        for (Index i = 1; i <= nodes; ++i, text += '\n')
            for (Index j = 1; j <= nodes; ++j)
                text += !sparse            ? fmt::format("{} ", weight(i, j))
                        : weight(i, j) > 0 ? fmt::format("{} {} ", j, weight(i, j))
                                           : "";
        return text;
    }

    std::map<std::string, std::string> files() const {
        return {
            {"a.txt", "# comment\n" + eachEdge("{} {} {}\n")},
            {"b.csv", "Weight;Source;Target\n" + eachEdge("{2},0;{0};{1}\n")},
            {"c.edges", eachEdge("{} {} {{'weight': {}}}\n")},
            {"d.mtx",
             fmt::format("%%MatrixMarket matrix coordinate real symmetric\n{0} {0} {1}\n", nodes, edges.size()) +
                 eachEdge("{} {} {}\n")},
            {"e.paj", fmt::format("*Network x\n*Vertices {0}\n{1}*Arcs\n{2}*Partition side\n*Vertices {0}\n{3}", nodes,
                                  eachNode("{0} \"{0}\" 0.5\n"), eachEdge("{} {} {}\n"), eachNode("{1}\n"))},
            {"f.gml", "graph [\n" + eachNode("node [ id {} side {} ]\n") +
                          eachEdge("edge [ source {} target {} value {} ]\n") + "]\n"},
            {"g.graphml",
             "<graphml><key id='w' for='edge' attr.name='weight'/><key id='s' for='node' attr.name='side'/><graph>\n" +
                 eachNode("<node id='{}'><data key='s'>{}</data></node>\n") +
                 eachEdge("<edge source='{}' target='{}'><data key='w'>{}</data></edge>\n") + "</graph></graphml>\n"},
            {"h.graph", fmt::format("% comment\n{} {} 1\n", nodes, edges.size()) + eachRow(true)},
            {"i.txt", eachRow(false)},
        };
    }
};

Dataset loadGraph(const std::string& name, const std::string& contents, const std::string& labels = {}) {
    ImportOptions options;
    options.read.input = name.ends_with(".txt") ? Input::Graph : Input::Auto;
    options.read.labelsFile = labels.empty() ? "" : scratchFile("labels.txt", labels);
    return loadPrepared(scratchFile(name, contents), options);
}

} // namespace

class GraphsTest : public QObject {
    Q_OBJECT
private slots:
    void everyFormatRoundTrips() {
        for (std::uint64_t seed = 0; seed < 12; ++seed) {
            const Sample sample{Random(seed)};
            const int heaviest =
                std::ranges::max_element(sample.edges, {}, [](const auto& edge) { return edge.second; })->second;
            for (const auto& [name, plain] : sample.files()) {
                const QString text =
                    QString::fromStdString(plain).replace('\n', std::array{"\n", "\r\n", "\r"}[seed % 3]);
                const auto flags = seed % 4 < 2 ? QStringConverter::Flag::WriteBom : QStringConverter::Flag::Default;
                const QByteArray bytes =
                    QStringEncoder(seed % 2 == 0 ? QStringConverter::Utf8 : QStringConverter::Utf16LE, flags)(text);
                const Dataset data = loadGraph(name, bytes.toStdString());
                const Graph& graph = data.table->graph.value();
                QVERIFY2(graph.size() == sample.nodes && graph.targets.size() == 2 * sample.edges.size(), name.c_str());
                for (Index i = 0; i < graph.size(); ++i) {
                    QCOMPARE(data.id(i), std::to_string(i + 1));
                    for (std::size_t e = graph.offsets[i]; e < graph.offsets[i + 1]; ++e)
                        VERIFY_NEAR(graph.weights[e] * heaviest, sample.weight(i + 1, graph.targets[e] + 1), 1e-5);
                }
                if (name[0] >= 'e' && name[0] <= 'g')
                    QCOMPARE(data.cellsOf(data.labelColumn.value())[2], "1");
            }
        }
    }

    void aNegativeWeightIsRefusedWithItsLine() {
        Sample sample{Random(1)};
        sample.edges[{1, 2}] = -3;
        for (const auto& [name, text] : sample.files()) {
            if (name == "h.graph")
                continue;
            const QString error = errorOf([&, &file = name, &contents = text] { loadGraph(file, contents); });
            const auto line = 1 + std::count(text.begin(), text.begin() + std::ptrdiff_t(text.find("-3")), '\n');
            VERIFY_CONTAINS(error, "negative");
            VERIFY_CONTAINS(error, QString(name == "i.txt" ? "row %1," : "line %1:").arg(line));
        }
        VERIFY_CONTAINS(errorOf([] { loadGraph("h.graph", "2 1 1\n2 1\n1 -1\n"); }),
                        "line 3: the weight \"-1\" is negative");
    }

    void headersAreNotTrusted() {
        VERIFY_CONTAINS(errorOf([] { loadGraph("a.net", "*Vertices 40000000\n*Edges\n1 2\n"); }), "declares");
        VERIFY_CONTAINS(errorOf([] { loadGraph("a.graph", "40000000 1\n2\n1\n"); }), "promises");
        VERIFY_CONTAINS(errorOf([] { loadGraph("a.net", "*Vertices 2\n*Edges\n1 3\n"); }), "line 3");
        VERIFY_CONTAINS(errorOf([] { loadGraph("a.gml", "graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]"); }),
                        "line 2");
    }

    void repeatsLoopsAndLabels() {
        const Dataset data = loadGraph("a.csv", "source,target\nAda,Bo\nBo,Ada\nCy,Cy\nBo,#tag\n",
                                       "#tag odd one\nAda first\nZed none\n");
        QCOMPARE((std::array{data.points(), data.graph()->targets.size() / 2}), (std::array<std::size_t, 2>{4, 2}));
        QCOMPARE(listed(data.cellsOf(data.labelColumn.value())), "first, ,  and odd one");
        for (const char* part : {"Merged 1 edge", "1 self-loop", "2 components", "Zed"})
            VERIFY_CONTAINS(textOf(data.notes), part);
    }

    void distancesGiveTheNeighborsOfTheirPoints() {
        const auto points = blobs(40, 5, 2);
        const Space space(numbersOf(points), Metric::Euclidean);
        std::string text;
        for (std::size_t i = 0; i < 40; ++i, text += '\n') {
            text += fmt::format("p{}", i);
            for (std::size_t j = 0; j < 40; ++j)
                text += fmt::format(",{}", space.distance(i, j));
        }
        const auto data = std::make_shared<Dataset>(loadGraph("distances.csv", text));
        QCOMPARE(data->kind(), DataKind::Distances);
        QCOMPARE(neighborsIn(Space(numbersOf(data), Metric::Euclidean), 6, NeighborSearch::Auto).indices,
                 neighborsIn(space, 6, NeighborSearch::Auto).indices);
        QCOMPARE(purity(finishedRun(data).layout(), 2), 1.0);
    }
};

QTEST_APPLESS_MAIN(GraphsTest)
#include "graphs_test.moc"
