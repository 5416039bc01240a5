#include "engine/embedding/affinity/affinities.h"
#include "tests/support/fixtures.h"

using namespace driftmap;

namespace {

NeighborLists listsFor(const Settings& settings) {
    return findNeighbors(Space(numbersOf(blobs(200, 6, 2)), Metric::Euclidean), planOf(settings, 200).neighbors, 1)
        .lists;
}

} // namespace

class AffinitiesTest : public QObject {
    Q_OBJECT
private slots:
    void rowsFollowTheirDefinitions() {
        for (const std::string shape : {"affinity=exponential neighbors=16", "affinity=gaussian perplexity=12"}) {
            for (const std::string pseudo : {" pseudo-distance=on", " pseudo-distance=off"}) {
                const Settings settings = settingsOf(shape + pseudo);
                const bool gaussian = settings.affinity == Affinity::Gaussian;
                const NeighborLists lists = listsFor(settings);
                QCOMPARE(lists.k, gaussian ? 36U : 15U);
                const Buffer<float> weights = conditionalAffinities(lists, objectiveOf(settings).affinity);
                for (std::size_t i = 0; i < 200; ++i) {
                    const float* p = &weights[i * lists.k];
                    const float* d = &lists.distances[i * lists.k];
                    const auto x = [&](std::size_t j) {
                        return std::pow(d[j] - (settings.pseudoDistance ? d[0] : 0), gaussian ? 2 : 1);
                    };
                    const double beta = std::log(p[0] / p[8]) / (x(8) - x(0));
                    double sum = 0;
                    double entropy = 0;
                    for (std::size_t j = 0; j < lists.k; ++j) {
                        VERIFY_NEAR(p[j], gaussian ? p[0] * std::exp(-beta * (x(j) - x(0))) : std::exp(-beta * x(j)),
                                    1e-4);
                        sum += p[j];
                        entropy -= p[j] * std::log(p[j]);
                    }
                    VERIFY_NEAR(sum, gaussian ? 1 : 4, 1e-3);
                    if (gaussian)
                        VERIFY_NEAR(std::exp(entropy), 12, 1e-2);
                }
            }
        }
    }

    void bothDirectionsAreJoined() {
        for (const char* text : {"symmetrize=mean", "symmetrize=fuzzy"}) {
            const Settings settings = settingsOf(text);
            const NeighborLists lists = listsFor(settings);
            const Buffer<float> weights = conditionalAffinities(lists, objectiveOf(settings).affinity);
            const Graph graph = buildAffinities(lists, objectiveOf(settings).affinity);
            Matrix given(200, 200);
            Matrix joined(200, 200);
            for (std::size_t i = 0; i < 200; ++i) {
                for (std::size_t rank = 0; rank < lists.k; ++rank)
                    given(i, lists.of(i)[rank]) = weights[i * lists.k + rank];
                for (std::size_t e = graph.offsets[i]; e < graph.offsets[i + 1]; ++e)
                    joined(i, graph.targets[e]) += graph.weights[e];
            }
            for (std::size_t i = 0; i < 200; ++i) {
                for (std::size_t j = 0; j < 200; ++j) {
                    const double a = given(i, j);
                    const double b = given(j, i);
                    VERIFY_NEAR(joined(i, j), settings.symmetrize == Symmetrize::Mean ? (a + b) / 2 : a + b - a * b,
                                1e-6);
                }
            }
        }
    }
};

QTEST_APPLESS_MAIN(AffinitiesTest)
#include "affinities_test.moc"
