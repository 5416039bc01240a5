// A network's centralities, and how its parts are drawn.
#include "engine/embedding/forces/centrality.h"
#include "engine/embedding/plan/tuning.h"
#include "tests/support/fixtures.h"

#include <fmt/format.h>
#include <numeric>

using namespace driftmap;

namespace {

/// The variance along a flat layout's shorter principal axis, over that along its longer: 0 for a line, 1 for a disc.
double roundness(Layout layout) {
    layout.center();
    const auto product = [&](int a, int b) {
        return std::inner_product(layout.axis(a), layout.axis(a) + layout.size(), layout.axis(b), 0.0);
    };
    const double sum = product(0, 0) + product(1, 1);
    const double difference = std::hypot(product(0, 0) - product(1, 1), 2 * product(0, 1));
    return (sum - difference) / (sum + difference);
}

} // namespace

class NetworksTest : public QObject {
    Q_OBJECT

private slots:
    void centralitiesOfASmallGraph() {
        const auto data = edgeList("0 1\n0 2\n1 3\n2 3\n3 4\n"); // a square with a tail
        const Graph& graph = data->table->graph.value();
        QCOMPARE(centralities(graph, Centrality::Betweenness), (std::vector<float>{1, 2, 2, 7, 0}));
        QCOMPARE(centralities(graph, Centrality::Closeness),
                 (std::vector<float>{16.0F / 7, 16.0F / 6, 16.0F / 6, 16.0F / 5, 2}));
        const std::vector<float> x = centralities(graph, Centrality::Eigenvector);
        for (const float ratio : {2 * x[1] / x[0], (x[0] + x[3]) / x[1], x[3] / x[4]})
            VERIFY_NEAR(ratio, std::sqrt((5 + std::sqrt(17)) / 2), 1e-3);
    }

    void shortestPathsMayOutnumberWhatADoubleCounts() {
        // A chain of squares, corner to corner: each doubles the number of shortest paths.
        constexpr int squares = 1100;
        std::string lines;
        for (int corner = 0; corner < 3 * squares; corner += 3)
            lines += fmt::format("{0} {1}\n{0} {2}\n{1} {3}\n{2} {3}\n", corner, corner + 1, corner + 2, corner + 3);
        const auto data = edgeList(lines);
        const Graph& graph = data->table->graph.value();
        QCOMPARE(centralityPivots(graph), graph.size());
        const std::vector<float> betweenness = centralities(graph, Centrality::Betweenness);
        for (const int square : {0, 500, 1099}) { // a side carries half of the paths across, in both directions
            const double across = (3.0 * square + 1) * (3.0 * (squares - square - 1) + 1);
            VERIFY_NEAR(betweenness[3 * square + 1], across, 1e-6 * across);
        }
    }

    void everyNodeHasRoomAndTheMainComponentKeepsItsWidth() {
        std::string lines;
        for (int i = 0; i < 30; ++i)
            for (int j = i / 6 * 6; j < i; ++j)
                lines += fmt::format("{} {}\n", i, j);
        for (int i = 30; i < 400; ++i)
            lines += fmt::format("{} {}\n", i < 34 ? 6 * (i - 30) : 0,
                                 i < 34 ? 6 * (i - 29) : i - 4); // bridges, then leaves
        for (int i = 396; i < 900; ++i)
            lines += fmt::format("{0} {0}\n", i);
        for (const char* text :
             {"preset=ws-sne", "preset=linlog epochs=100", "preset=ws-sne dimensions=3 epochs=100"}) {
            const Layout layout = finishedRun(edgeList(lines), text).layout();
            const auto widthOf = [](const Layout& of) {
                const auto [low, high] = of.rangeAlong({1, 0, 0});
                return high - low;
            };
            float nearest = INFINITY;
            for (std::size_t i = 0; i < layout.size(); ++i)
                for (std::size_t j = 0; j < i; ++j)
                    nearest = std::min(nearest, layout.squaredDistance(i, j));
            QCOMPARE_GT(std::sqrt(nearest), 0.003 * widthOf(layout));
            QCOMPARE_GT(widthOf(layout.select(allIndices(396))), 0.67 * widthOf(layout));
        }
    }

    void cliquesAreRound() {
        for (const Index size : {3U, 6U, 30U}) {
            std::string lines;
            for (Index i = 0; i < 3 * size; ++i)
                for (Index j = i - i % size; j < i; ++j)
                    lines += fmt::format("{} {}\n", i, j);
            const Layout layout = finishedRun(edgeList(lines), "preset=ws-sne").layout();
            const std::vector<Index> nodes = allIndices(layout.size());
            for (Index first = 0; first < 3 * size; first += size)
                QCOMPARE_GT(roundness(layout.select(std::span(nodes).subspan(first, size))), 0.7);
        }
    }

    void aCloseKnitNetworkKeepsItsGroups() {
        std::string lines = "source target weight\n";
        Random random(1);
        for (int i = 0; i < 60; ++i)
            for (int j = 0; j < i; ++j)
                lines += fmt::format("{} {} {}\n", i, j, (i % 3 == j % 3 ? 5 : 1) * (0.1 + random.uniform()));
        const Run usual = finishedRun(edgeList(lines), "preset=ws-sne");
        QCOMPARE(usual.model().update.annealing.momentum, tuning::closeKnitAnnealing.momentum);
        QCOMPARE(purity(usual.layout(), 3), 1);
        // With so little momentum, exaggeration would shrink it to a point.
        QCOMPARE(purity(finishedRun(edgeList(lines), "preset=ws-sne exaggeration=12").layout(), 3), 1);
    }

    void separateCliquesStayApart() {
        std::string lines;
        for (int i = 0; i < 18; ++i)
            for (int j = i % 3; j < i; j += 3)
                lines += fmt::format("{} {}\n", i, j);
        QCOMPARE(purity(finishedRun(edgeList(lines), "preset=ws-sne").layout(), 3), 1);
    }
};

QTEST_APPLESS_MAIN(NetworksTest)
#include "networks_test.moc"
