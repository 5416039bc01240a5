#include "engine/base/core/graph.h"

#include <QTest>

using namespace driftmap;

class GraphTest : public QObject {
    Q_OBJECT

private slots:
    void listsFromAllThreadsKeepTheirOrder() {
        const ThreadScope threads(3);
        for (const auto& [sources, size] :
             {std::pair<std::size_t, std::size_t>{0, 0}, {0, 3}, {5, 1}, {3000, 127}, {20'000, 4096}, {900, 70'001}}) {
            const auto entriesOf = [lists = size](std::size_t source, const auto& add) {
                Random random(source);
                for (Index left = random.below(4); left > 0; --left)
                    add(random.below(lists), source, float(left));
            };
            const Graph wanted = collectLists(size, [&, count = sources](const auto& add) {
                for (std::size_t source = 0; source < count; ++source)
                    entriesOf(source, add);
            });
            const Graph found = collectListsFrom(sources, size, entriesOf);
            QVERIFY(found.offsets == wanted.offsets && found.targets == wanted.targets &&
                    found.weights == wanted.weights);
            const Graph twice = concatenated({found, Graph(), wanted});
            QVERIFY(twice.isWellFormed(sources) && twice.size() == 2 * size);
            QCOMPARE(twice.totalWeight(), 2 * std::reduce(wanted.weights.begin(), wanted.weights.end(), 0.0));
        }
    }

    void eachRootIsTheLowestOfItsComponent() {
        constexpr std::size_t size = 30'000;
        const ThreadScope threads(3);
        const Graph graph = collectListsFrom(size * 2 / 3, size, [](std::size_t edge, const auto& add) {
            Random random(edge);
            const std::array ends{random.below(size), random.below(size)};
            add(ends[0], ends[1], 1);
            add(ends[1], ends[0], 1);
        });
        const std::vector<Index> roots = graph.roots();
        for (const std::vector<Index>& members : graph.components())
            QVERIFY(std::ranges::all_of(members, [&](Index i) { return roots[i] == members[0]; }));
    }
};

QTEST_APPLESS_MAIN(GraphTest)
#include "graph_test.moc"
