#include "engine/map/exports/coordinates.h"
#include "engine/map/findings/contrast.h"
#include "engine/map/findings/findings.h"
#include "engine/map/trust/leiden.h"
#include "tests/support/fixtures.h"

#include <QTest>
#include <fmt/format.h>

using namespace driftmap;

namespace {

std::shared_ptr<const NamedClusters> clustersOf(const std::shared_ptr<const Dataset>& data, double resolution = 1,
                                                const std::string& settings = {}) {
    Map map = mapOf(data, finishedRun(data, "epochs=0 " + settings));
    map.setResolution(resolution);
    map.find(Finding::Clusters);
    return map.findings.clusters;
}

std::shared_ptr<const PreparedDataset> loaded(const std::string& name, const std::string& text) {
    return std::make_shared<PreparedDataset>(loadPrepared(scratchFile(name, text), {}));
}

} // namespace

class ClustersTest : public QObject {
    Q_OBJECT

private slots:
    void theyAreThePlantedGroupsWhateverTheMap() {
        const auto data = blobs(403, 20, 5);
        const auto clusters = clustersOf(data);
        QCOMPARE(clusters->names.size(), 5);
        for (std::size_t row = 0; row < 403; ++row) {
            QCOMPARE(clusters->of(row), clusters->of(row % 5));
            QCOMPARE(clusters->of(row) < 3, row % 5 < 3); // three groups have one row more
        }
        QVERIFY(clustersOf(data, 1, "normalize=on")->found->of == clusters->found->of);
        QCOMPARE_GT(clustersOf(data, 10)->names.size(), 10U);
    }

    void modularityIsNearTheBestAndNoMoveRaisesIt() {
        for (std::uint64_t seed = 0; seed < 10; ++seed) {
            const Graph graph = collectLists(6, [seed](const auto& add) {
                Random random(seed);
                for (Index i = 0; i < 6; ++i) {
                    for (Index j = 0; j < i; ++j) {
                        const auto weight = float(random.uniform() * (i / 2 == j / 2 ? 9 : 1));
                        add(i, j, weight);
                        add(j, i, weight);
                    }
                }
            });
            const std::vector<float> degrees = graph.degrees();
            const double total = std::accumulate(degrees.begin(), degrees.end(), 0.0);
            const auto modularity = [&](const std::vector<Index>& of) {
                double sum = 0;
                for (Index i = 0; i < 6; ++i) {
                    for (std::size_t e = graph.offsets[i]; e < graph.offsets[i + 1]; ++e)
                        sum += of[i] == of[graph.targets[e]] ? graph.weights[e] : 0;
                    for (Index j = 0; j < 6; ++j)
                        sum -= of[i] == of[j] ? degrees[i] * degrees[j] / total : 0;
                }
                return sum / total;
            };
            double best = 0;
            for (Index code = 0; code < 1024; ++code)
                best =
                    std::max(best, modularity({0, code % 4, code / 4 % 4, code / 16 % 4, code / 64 % 4, code / 256}));
            const std::vector<Index> found = leidenCommunities(graph, 1, seed);
            QCOMPARE_GT(modularity(found), 0.9 * best); // the search is greedy
            for (Index move = 0; move < 36; ++move) {
                std::vector<Index> moved = found;
                moved[move / 6] = move % 6;
                QCOMPARE_LE(modularity(moved), modularity(found) + 1e-6);
            }
        }
    }

    void everyCommunityIsConnected() {
        for (std::uint64_t seed = 0; seed < 10; ++seed) {
            const Graph graph = collectLists(400, [seed](const auto& add) {
                Random random(seed);
                for (Index i = 1; i < 400; ++i) {
                    for (const Index j : {random.below(i), i - 1 - random.below(std::min(i, 9U))}) {
                        add(i, j, 1);
                        add(j, i, 1);
                    }
                }
            });
            const std::vector<Index> of = leidenCommunities(graph, 2, seed);
            Graph within = graph;
            for (Index i = 0; i < 400; ++i)
                for (std::size_t e = graph.offsets[i]; e < graph.offsets[i + 1]; ++e)
                    within.targets[e] = of[graph.targets[e]] == of[i] ? graph.targets[e] : i;
            QCOMPARE_GT(std::ranges::max(of), 5U);
            QCOMPARE(within.componentCount(), std::ranges::max(of) + 1);
        }
    }

    void namesComeFromFeaturesTextOrMembers() {
        std::string plain = "mass,speed,noise\n";
        std::string worded = "mass,speed,noise,title\n";
        std::string embedded;
        for (int axis = 0; axis < 16; ++axis)
            embedded += fmt::format("e{},", axis);
        embedded += "title\n";
        Random random(1);
        for (int i = 0; i < 90; ++i) {
            const bool first = i % 3 > 0;
            const std::string cells = fmt::format("{},{},{}", random.normal() + (first ? 30 : 0),
                                                  random.normal() - (first ? 9 : 0), random.normal() / 9);
            const std::string title =
                fmt::format("A study of the {} no. {}\n",
                            first ? (i % 2 ? "Comet" : "comets") : "“liver’s” enzyme that hasn't or isn’t", i);
            plain += cells + '\n';
            worded += fmt::format("{},{}", cells, title);
            for (int axis = 0; axis < 16; ++axis)
                embedded += fmt::format("{},", random.normal() + (first ? 5 : -5));
            embedded += title;
        }
        QCOMPARE(clustersOf(loaded("plain.csv", plain), 0.05)->names[0], "high mass, low speed");
        QCOMPARE(clustersOf(loaded("worded.csv", worded), 0.05)->names[0], "high mass, low speed");
        const auto topics = clustersOf(loaded("embedded.csv", embedded), 0.05);
        QCOMPARE(topics->names[0], "comet");
        QCOMPARE(topics->names[1], "enzyme, liver");
        const auto stars =
            clustersOf(loaded("stars.edges", "a sun\nb sun\nc sun\nd sun\ne vega\nf vega\ng vega\nsun vega\n"));
        QCOMPARE(stars->names[0] + ' ' + stars->names[1], "sun vega");
    }

    void labelsAreAssignedMergedAndExported() {
        Labeling labels(4);
        labels.assign(std::vector<Index>{0}, {"gone"});
        labels.assign(std::vector<Index>{1}, {"b"});
        labels.assign(std::vector<Index>{0, 2}, {"=a"});
        QCOMPARE(labels.classes.size(), 2);
        const auto data = loaded("taken.csv", "v,w,my_label\n1,2,p\n2,1,p\n3,5,q\n4,3,q\n");
        Annotations annotations{{}, std::make_shared<Labeling>(labels)};
        QCOMPARE(coordinatesCsv(*data, Layout(4, 2), {}, annotations).c_str(),
                 "id,x,y,my_label_input,my_label\n1,0,0,p,'=a\n2,0,0,p,b\n3,0,0,q,'=a\n4,0,0,q,\n");
        annotations.clusters = std::make_shared<NamedClusters>(
            NamedClusters{std::make_shared<Clusters>(Clusters{{0, 1, 2, 3}}), {"p", "q", "r", "s"}});
        QCOMPARE(annotations.clusterTitles(*data),
                 (std::vector<std::string>{"1 · =a: p", "2 · b", "3 · =a: r", "4 · s"}));
        labels.rename(0, "=a");
        QCOMPARE(labels.of, (std::vector<Index>{0, 0, 0, Labeling::none}));
    }

    void aContrastIgnoresPointsOnNeitherSide() {
        const auto data = loaded("sides.csv", "v,w\n1,5\n3,6\n7,6\n9,5\n500,900\n");
        const std::vector<Contrast> found = contrastsOf(
            {*data, *data->prepared, nullptr}, {false, false, true, true, false}, {true, true, false, false, false}, 1);
        QCOMPARE(found[0].variable.title(), "v");
        VERIFY_NEAR(found[0].outside, 2, 1e-3);
        VERIFY_NEAR(found[0].effect, 6, 0.02);
        QCOMPARE(found[0].shares[0][0], 0.5F);
        QCOMPARE(found[0].shares[1][0], 0.0F);
    }
};

QTEST_APPLESS_MAIN(ClustersTest)
#include "clusters_test.moc"
