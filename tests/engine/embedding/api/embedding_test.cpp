#include "driftmap/embedding.h"
#include "tests/support/fixtures.h"

#include <thread>

using namespace driftmap;

namespace {

constexpr Index points = 240;

Layout layoutOf(const Embedding& embedding) {
    const std::vector<float> values = embedding.coordinates();
    Layout layout(values.size() / 2, 2);
    for (std::size_t i = 0; i < layout.size(); ++i)
        layout.set(i, {values[2 * i], values[2 * i + 1], 0});
    return layout;
}

} // namespace

class EmbeddingTest : public QObject {
    Q_OBJECT

private slots:
    void everyKindOfInputSeparatesTheBlobs() {
        const Matrix rows = blobRows(points, 8, 4, 14);
        const NeighborLists lists =
            neighborsIn(Space(numbersOf(blobs(points, 8, 4, 14)), Metric::Euclidean), 10, NeighborSearch::Exact);
        SparseRows sparse;
        std::vector<float> distances;
        std::vector<Edge> edges;
        for (Index i = 0; i < points; ++i) {
            for (Index j = 0; j < 8; ++j)
                sparse.add(j * 500, rows(i, j));
            sparse.endPoint();
            for (Index j = 0; j < points; ++j)
                distances.push_back(std::sqrt(sumRows(RowSum::SquaredDifference, rows.row(i), rows.row(j), 8)));
            edges.push_back({i, (i + 1) % points, 0.01}); // or the start would already keep the components apart
            for (const Index j : lists.of(i))
                edges.push_back({i, j});
        }
        for (const Data& data :
             {Data::dense(rows.values(), 8), Data::sparse(sparse.offsets, sparse.targets, sparse.weights, 4000),
              Data::neighbors(lists.indices, lists.distances, 10), Data::distances(distances, points),
              Data::graph(points, edges)}) {
            Embedding embedding(data, {.init = Init::Random});
            QCOMPARE_LT(purity(layoutOf(embedding), 4), 0.5);
            embedding.finish();
            QCOMPARE_GT(purity(layoutOf(embedding), 4), 0.97);
        }
    }

    void copiesGoTheirOwnWaysAtOnce() {
        const Data data = Data::dense(blobRows(1500, 8, 4).values(), 8);
        const Settings flipped{.normalize = true, .epochs = 12};
        Embedding first(data, {.epochs = 12}, 3);
        first.step();
        Embedding second = first;
        second.change(flipped);
        Embedding alone(data, {.epochs = 12}, 1);
        std::thread other([&] { second.finish(); });
        std::thread third([&] { alone.finish(); });
        first.finish();
        other.join();
        third.join();
        QVERIFY(first.threads() == 3 && second.threads() == 3 && alone.threads() == 1);
        QVERIFY(first.coordinates() == alone.coordinates() && first.coordinates() != second.coordinates());
    }

    void errorsAndNotesAreData() {
        std::vector<float> values{1, 2000, 2, 9000, 3, -4000, 5, 100, 4, 7000};
        const Notes notes = Embedding(Data::dense(values, 2)).notes();
        QCOMPARE(notes.at(0).remedies.at(0).option, "scale");
        QVERIFY(notes[0].worded().find("--") == std::string::npos);
        try {
            Data::dense(values, 2, {.scale = Scale::Log1p});
            QFAIL("A negative value got a logarithm.");
        } catch (const InputError& error) {
            QVERIFY(error.message().place == (Place{.row = 3, .column = "2"}));
        }
        VERIFY_CONTAINS(errorOf([&] { Data::dense(values, 3); }), "rows of 3");
        VERIFY_CONTAINS(errorOf([] { Data::graph(3, std::vector<Edge>{{0, 3}}); }), "no node 3");
        VERIFY_CONTAINS(errorOf([] {
                            Data::neighbors(std::vector<Index>{1, 2, 7}, std::vector<float>(3), 1);
                        }),
                        "Row 3");
        VERIFY_CONTAINS(errorOf([] { Data::sparse(std::vector<std::size_t>{0, 9}, {}, {}, 5); }), "offsets");
        VERIFY_CONTAINS(errorOf<UsageError>([&] { Embedding(Data::dense(values, 2), {.neighbors = -1}); }),
                        "neighbors");
    }
};

QTEST_APPLESS_MAIN(EmbeddingTest)
#include "embedding_test.moc"
