#include "engine/embedding/init/lanczos.h"
#include "engine/embedding/init/start.h"
#include "tests/support/fixtures.h"

using namespace driftmap;

namespace {

/// Separate rings. Point i lies on ring i % count.
Graph rings(std::size_t count, std::size_t length) {
    const std::size_t n = count * length;
    Graph graph;
    for (std::size_t i = 0; i < n; ++i) {
        graph.add(Index((i + count) % n), 1);
        graph.add(Index((i + n - count) % n), 1);
        graph.endPoint();
    }
    return graph;
}

} // namespace

class StartTest : public QObject {
    Q_OBJECT
private slots:
    void aGridIsUnfolded() {
        constexpr Index width = 30;
        constexpr Index n = width * 20;
        Graph grid;
        for (Index i = 0; i < n; ++i) {
            for (const Index j : {i - width, i % width == 0 ? n : i - 1, (i + 1) % width == 0 ? n : i + 1, i + width})
                if (j < n)
                    grid.add(j, 1);
            grid.endPoint();
        }
        const auto longestEdge = [&](const Layout& layout) {
            float longest = 0;
            for (Index i = 0; i < n; ++i)
                for (std::size_t e = grid.offsets[i]; e < grid.offsets[i + 1]; ++e)
                    longest = std::max(longest, squaredDistance(layout.at(i), layout.at(grid.targets[e])));
            return std::sqrt(longest);
        };
        Notes notes;
        const Layout guide = randomStart(n, 2, 1);
        QCOMPARE_GT(longestEdge(guide), 2);
        QCOMPARE_LT(longestEdge(spectralStart(grid, guide, 1, notes)), 0.25);
        QVERIFY(notes.empty());
    }

    void componentsDoNotOverlap() {
        for (const int dimensions : {2, 3}) {
            Notes notes;
            const Layout start = spectralStart(rings(12, 60), randomStart(720, dimensions, 1), 1, notes);
            QVERIFY(isFinite(start));
            QCOMPARE_GE(purity(start, 12), 0.99);
        }
    }

    void theCapFallsBackWithANote() {
        Notes notes;
        const Layout start = spectralStart(rings(1, 3000), randomStart(3000, 2, 1), 1, notes, {}, 1);
        QVERIFY(isFinite(start));
        QCOMPARE(notes.size(), 1U);
        VERIFY_CONTAINS(textOf(notes), "PCA");
    }

    void lanczosFindsTheModesOfAChain() {
        constexpr int links = 60; // whose eigenvalues are 2 + 2 cos(k π / 61)
        const auto apply = [](const float* in, float* out) {
            for (int i = 0; i < links; ++i)
                out[i] = 2 * in[i] + (i > 0 ? in[i - 1] : 0) + (i + 1 < links ? in[i + 1] : 0);
        };
        const Eigen::VectorXf start = Eigen::VectorXf::Unit(links, 7);
        QVERIFY(!(Lanczos{3, 10, 1, 1e-5}.solve(apply, start)));
        const Eigenpairs found = Lanczos{3, 10, 500, 1e-5}.solve(apply, start).value();
        for (int k = 0; k < 3; ++k) {
            const double angle = (k + 1) * std::numbers::pi / (links + 1);
            VERIFY_NEAR(found.values[k], 2 + 2 * std::cos(angle), 1e-4);
            for (int i = 0; i < links; ++i)
                VERIFY_NEAR(std::abs(found.vectors(i, k)), std::abs(std::sin((i + 1) * angle)) / std::sqrt(30.5), 2e-3);
        }
        const auto twice = [](const float* in, float* out) {
            std::transform(in, in + links, out, [](float value) { return 2 * value; });
        };
        const Eigenpairs repeated = Lanczos{3, 10, 1, 1e-5}.solve(twice, start).value();
        VERIFY_NEAR(repeated.vectors.col(0).dot(repeated.vectors.col(2)), 0, 1e-5);
        VERIFY_NEAR(repeated.values[2], 2, 1e-5);
    }
};

QTEST_APPLESS_MAIN(StartTest)
#include "start_test.moc"
