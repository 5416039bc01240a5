#include "engine/forces/barnes_hut.h"
#include "engine/forces/forces.h"
#include "engine/quality/loss.h"
#include "tests/support/fixtures.h"

#include <fmt/format.h>

using namespace driftmap;

namespace {

constexpr std::size_t nodeCount = 14;

/// Every pair has a weight, since Itakura–Saito is infinite otherwise.
std::shared_ptr<const Graph> completeGraph() {
    return std::make_shared<Graph>(collectLists(nodeCount, [](const auto& add) {
        for (std::size_t i = 0; i < nodeCount; ++i)
            for (std::size_t j = 0; j < nodeCount; ++j)
                if (i != j)
                    add(i, j, float(std::pow(Random(i * j, i + j).uniform(), 3) * double(1 + i * j) / 200 + 0.01));
    }));
}

/// D(p ‖ c u) as the textbooks have it.
double separable(const Settings& settings, const Graph& graph, const Layout& layout, double c) {
    const std::vector<float> degrees = graph.degrees();
    const double mean = std::accumulate(degrees.begin(), degrees.end(), 0.0) / nodeCount;
    const double t = settings.order;
    double sum = 0;
    for (std::size_t i = 0; i < nodeCount; ++i) {
        for (std::size_t e = graph.offsets[i]; e < graph.offsets[i + 1]; ++e) {
            const Index j = graph.targets[e];
            const double s = std::pow(double(layout.at(i)[0]) - layout.at(j)[0], 2) +
                             std::pow(double(layout.at(i)[1]) - layout.at(j)[1], 2);
            const double q = settings.kernel == Kernel::Cauchy ? 1 / (1 + s)
                             : settings.kernel == Kernel::Gaussian
                                 ? std::exp(-s)
                                 : std::pow(s + PairLaw::softening, -settings.power / 2);
            const double u = c * q * (settings.edgeRepulsion ? degrees[i] * degrees[j] / (mean * mean) : 1);
            const double p = graph.weights[e];
            if (t == 1)
                sum += p * std::log(p / u) - p + u;
            else if (settings.loss == Loss::Alpha)
                sum += (std::pow(p, t) * std::pow(u, 1 - t) - t * p + (t - 1) * u) / (t * (t - 1));
            else
                sum += t == 0
                           ? p / u - std::log(p / u) - 1
                           : (std::pow(p, t) + (t - 1) * std::pow(u, t) - t * p * std::pow(u, t - 1)) / (t * (t - 1));
        }
    }
    return sum;
}

double bestWeight(const Settings& settings, const Graph& graph, const Layout& layout) {
    double low = -15;
    double high = 15;
    for (int step = 0; step < 70; ++step) {
        const double third = (high - low) / 3;
        const bool lower = separable(settings, graph, layout, std::exp(low + third)) <
                           separable(settings, graph, layout, std::exp(high - third));
        (lower ? high : low) += lower ? -third : third;
    }
    return std::exp(low);
}

std::vector<double> slopesOf(const Layout& layout, const std::function<double(const Layout&)>& loss) {
    std::vector<double> slopes;
    for (std::size_t v = 0; v < layout.values().size(); ++v) {
        Layout above = layout;
        Layout below = layout;
        const double step = double(above.values()[v] += 0.002F) - (below.values()[v] -= 0.002F);
        slopes.push_back((loss(above) - loss(below)) / step);
    }
    return slopes;
}

double cosineOf(const std::vector<double>& a, const std::vector<double>& b) {
    const auto dot = [](const auto& u, const auto& v) {
        return std::inner_product(u.begin(), u.end(), v.begin(), 0.0);
    };
    return dot(a, b) / std::sqrt(dot(a, a) * dot(b, b));
}

std::vector<double> gradientOf(const Forces& forces) {
    std::vector<double> gradient;
    for (std::size_t v = 0; v < forces.attraction.force.values().size(); ++v)
        gradient.push_back(forces.attraction.force.values()[v] - forces.weight * forces.repulsion.force.values()[v]);
    return gradient;
}

std::shared_ptr<const Dataset> edgeList(const std::string& lines) {
    return std::make_shared<Dataset>(loadDataset(scratchFile("graph.edges", lines), {}));
}

/// Four groups of 30 with a few ties between them, then pairs and a lone node. Node i is in group i % 4.
std::string plantedGroups(double unit, bool withStragglers) {
    Random random(1);
    std::string lines = withStragglers ? "200 201\n202 203\n204 204\n" : "";
    for (std::size_t edge = 0; edge < 720; ++edge) {
        const std::size_t to = edge % 40 == 0 ? random.below(120) : edge % 4 + 4 * random.below(30);
        lines += fmt::format("{} {} {}\n", edge % 120, to, unit * (1 + random.below(3)));
    }
    return lines;
}

} // namespace

class DivergencesTest : public QObject {
    Q_OBJECT
private slots:
    void everyLossAndKernel_data() {
        QTest::addColumn<QString>("text");
        for (const QString loss : {"beta order=0", "beta order=0.5", "beta order=1", "beta order=2", "alpha order=0.5",
                                   "alpha order=1", "alpha order=2"})
            for (const QString kernel : {"cauchy", "gaussian", "power power=1", "power power=2"})
                for (const QString masses : {"off", "on"})
                    QTest::newRow(qPrintable(loss + ' ' + kernel + ' ' + masses))
                        << "loss=" + loss + " kernel=" + kernel + " edge-repulsion=" + masses;
    }

    void everyLossAndKernel() {
        QFETCH(const QString, text);
        const auto graph = completeGraph();
        const Layout layout = scatter(nodeCount, 2, 0.7F, 4);
        const Settings settings = settingsOf(text.toStdString());
        const ForceModel fixed(graph, planOf(settings, graph->size()));
        const double c = fixed.publishedWeight(fixed.fixedWeight);
        const auto lossAtC = [&](const Layout& moved) { return separable(settings, *graph, moved, c); };
        QCOMPARE_GT(cosineOf(gradientOf(preciseForces(fixed, layout)), slopesOf(layout, lossAtC)), 0.9999);

        // Normalizing is choosing the best c (theorem 1 of Yang et al.).
        const ForceModel normalized(
            graph, planOf(settingsOf(text.toStdString() + " normalize=on repulsion=exact"), graph->size()));
        const Forces forces = sumForces(normalized, layout, {}, 0);
        const double best = bestWeight(settings, *graph, layout);
        VERIFY_NEAR(normalized.publishedWeight(forces.weight) / best, 1, 2e-3);
        const std::vector<double> atBest =
            slopesOf(layout, [&](const Layout& moved) { return separable(settings, *graph, moved, best); });
        QCOMPARE_GT(cosineOf(gradientOf(forces), atBest), 0.9999);
        QCOMPARE_GT(cosineOf(slopesOf(layout, [&](const Layout& moved) { return lossOf(normalized, moved); }), atBest),
                    0.999);
    }

    void smoothingEqualsTheDenseSeries() {
        const auto data = edgeList(plantedGroups(1, false));
        const Graph& graph = data->table.graph.value();
        const std::vector<float> degrees = graph.degrees();
        const Layout layout = scatter(120, 2, 1);
        for (const double rho : {0.5, 0.99}) {
            const PairSums springs = Smoothing(graph, rho).springs(layout);
            std::vector<double> term(120);
            term[7] = 1 - rho;
            double pull = 0; // on point 7, from P's row 7
            for (int power = 0; power < 1500; ++power) {
                std::vector<double> next(120);
                for (std::size_t i = 0; i < 120; ++i) {
                    pull += term[i] * (layout.at(7)[0] - layout.at(i)[0]);
                    for (std::size_t e = graph.offsets[i]; e < graph.offsets[i + 1]; ++e)
                        next[graph.targets[e]] +=
                            rho * term[i] * graph.weights[e] / std::sqrt(degrees[i] * degrees[graph.targets[e]]);
                }
                term = next;
            }
            VERIFY_NEAR(springs.force.at(7)[0], pull, 2e-3);
        }
    }

    void normalizedLayoutsIgnoreTheWeightsUnit() {
        for (const char* preset : {"preset=ws-sne", "preset=sne", "preset=gamma-quadlog"})
            QVERIFY(finishedRun(edgeList(plantedGroups(1, false)), preset).layout() ==
                    finishedRun(edgeList(plantedGroups(7300, false)), preset).layout());
    }

    void everyPresetFindsTheGroupsAndPlacesTheStragglers() {
        const auto data = edgeList(plantedGroups(1, true));
        for (const std::string preset :
             {"ws-sne", "sne", "elastic", "linlog", "quadlog", "gamma-quadlog", "gamma-quadlog smoothing=0.9"}) {
            const Layout all = finishedRun(data, "init=random preset=" + preset).layout();
            const Layout main = all.select(allIndices(120));
            QVERIFY2(purity(main, 4) > 0.9, preset.c_str());
            for (std::size_t i = 120; i < all.size(); ++i) {
                QCOMPARE_LT(std::sqrt(squaredDistance(all.at(i), main.centroid())), 3.5 * main.radius());
                for (std::size_t j = 0; j < 120; ++j)
                    QCOMPARE_GT(std::sqrt(squaredDistance(all.at(i), all.at(j))), 0.1 * main.radius());
            }
        }
    }

    void whatHasNoMeaningForAGraphIsRefused() {
        Recipe recipe;
        QVERIFY(recipe.settings({DataKind::Graph, 100}).edgeRepulsion);
        recipe.chosen["metric"] = "cosine";
        VERIFY_CONTAINS(errorOf<UsageError>([&] { recipe.settings({DataKind::Graph, 100}); }), "graph");
        VERIFY_CONTAINS(errorOf<UsageError>([] { settingsOf("preset=linlog smoothing=0.5"); }), "springs");
    }
};

QTEST_APPLESS_MAIN(DivergencesTest)
#include "divergences_test.moc"
