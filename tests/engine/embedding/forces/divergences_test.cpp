#include "engine/embedding/affinity/affinities.h"
#include "engine/embedding/forces/attraction.h"
#include "engine/embedding/forces/barnes_hut.h"
#include "engine/embedding/forces/forces.h"
#include "engine/embedding/forces/retrieval.h"
#include "engine/embedding/optimize/spectral_direction.h"
#include "engine/embedding/quality/evaluator.h"
#include "engine/embedding/quality/loss.h"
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

/// κ KL(P‖Q) + (1 − κ) KL(Q‖P) from dense matrices, with the floor in the second term.
double retrievalLoss(const Settings& settings, const ForceModel& model, const Graph& graph, const Layout& layout) {
    std::array<std::array<double, nodeCount>, nodeCount> p{}, u{};
    std::array<double, nodeCount> rowSums{};
    const auto masses = [&](std::size_t i, std::size_t j) {
        return model.masses.empty() ? 1.0 : model.masses[i] * model.masses[j];
    };
    for (std::size_t i = 0; i < nodeCount; ++i) {
        for (std::size_t e = graph.offsets[i]; e < graph.offsets[i + 1]; ++e)
            p[i][graph.targets[e]] = graph.weights[e] / (settings.byRow ? graph.degrees()[i] : 1);
        for (std::size_t j = 0; j < nodeCount; ++j) {
            const double s = layout.squaredDistance(i, j);
            const double q = settings.kernel == Kernel::Cauchy     ? 1 / (1 + s)
                             : settings.kernel == Kernel::Gaussian ? std::exp(-s)
                                                                   : std::pow(s + PairLaw::softening, -0.5);
            rowSums[i] += u[i][j] = i == j ? 0 : masses(i, j) * q;
        }
    }
    const double kappa = settings.byRow ? settings.tradeoff : 0;
    const double floor = tuning::affinityFloorShare * model.edgeTotal / (nodeCount * (nodeCount - 1));
    double loss = 0;
    for (std::size_t i = 0; i < nodeCount; ++i) {
        const double c = settings.byRow       ? (graph.edgeCount(i) > 0 ? 1 / rowSums[i] : 0)
                         : settings.normalize ? model.edgeTotal / std::reduce(rowSums.begin(), rowSums.end())
                                              : model.fixedWeight;
        for (std::size_t j = 0; j < nodeCount; ++j)
            if (const double q = c * u[i][j]; q > 0)
                loss += (p[i][j] > 0 ? kappa * p[i][j] * std::log(p[i][j] / q) : 0) +
                        (1 - kappa) * q * (std::log(q / (p[i][j] + floor * masses(i, j))) - 1);
    }
    return loss;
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
        const Graph& graph = data->table->graph.value();
        const std::vector<float> degrees = graph.degrees();
        const Layout layout = scatter(120, 2, 1);
        for (const double rho : {0.5, 0.99}) {
            const PairSums springs = Smoothing(graph, rho).springs(layout);
            std::vector<double> term(120);
            term[7] = (1 - rho) * degrees[7];
            double pull = 0; // on point 7, from P's row 7
            for (int power = 0; power < 1500; ++power) {
                std::vector<double> next(120);
                for (std::size_t i = 0; i < 120; ++i)
                    for (std::size_t e = graph.offsets[i]; e < graph.offsets[i + 1]; ++e)
                        next[graph.targets[e]] += (power > 0 ? rho : 1) * term[i] * graph.weights[e] / degrees[i];
                for (std::size_t i = 0; i < 120; ++i)
                    pull += next[i] * (layout.at(7)[0] - layout.at(i)[0]);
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

    void smoothingTendsToNone() {
        const auto data = blobs(300, 10, 3, 5);
        const Layout layout = scatter(300, 2, 2);
        const auto modelAt = [&](const char* rho) {
            return finishedRun(data, std::string("preset=sne epochs=0 smoothing=") + rho).model();
        };
        const Forces none = preciseForces(modelAt("0"), layout);
        const Forces little = preciseForces(modelAt("0.001"), layout);
        VERIFY_NEAR(little.weight / none.weight, 1, 1e-3);
        QCOMPARE_GT(cosineOf(gradientOf(none), gradientOf(little)), 0.99999);
        VERIFY_NEAR(lossOf(modelAt("0.001"), layout), lossOf(modelAt("0"), layout), 0.01);
        // On a single edge, the walks of even length end where they began.
        VERIFY_NEAR(Smoothing(Graph{{0, 1, 2}, {1, 0}, {1, 1}}, 0.5).trace(), 2.0 / 3, 0.1);
    }

    void retrievalLosses_data() {
        QTest::addColumn<QString>("text");
        for (const QString loss : {"normalize=row", "normalize=row tradeoff=0.3", "normalize=row tradeoff=0",
                                   "loss=alpha order=0", "loss=alpha order=0 normalize=on"})
            for (const QString kernel : {"cauchy", "gaussian", "power power=1"})
                for (const QString masses : {"off", "on"})
                    QTest::newRow(qPrintable(loss + ' ' + kernel + ' ' + masses))
                        << loss + " kernel=" + kernel + " edge-repulsion=" + masses;
    }

    void retrievalLosses() {
        QFETCH(const QString, text);
        const auto graph = std::make_shared<Graph>(collectLists(nodeCount, [](const auto& add) {
            for (std::size_t i = 0; i < nodeCount; ++i)
                for (std::size_t j = 0; j < nodeCount; ++j)
                    if (i != j && (i * j + i + j) % 3 == 0)
                        add(i, j, float(1 + i + j) / 30);
        }));
        const Settings settings = settingsOf(text.toStdString());
        const ForceModel model(graph, planOf(settings, nodeCount));
        const Layout layout = scatter(nodeCount, 2, 0.7F, 4);
        const std::vector<double> slopes =
            slopesOf(layout, [&](const Layout& moved) { return retrievalLoss(settings, model, *graph, moved); });
        const std::vector<double> gradient = gradientOf(preciseForces(model, layout));
        const double steepest = std::abs(std::ranges::max(slopes, {}, [](double slope) { return std::abs(slope); }));
        for (std::size_t v = 0; v < slopes.size(); ++v)
            VERIFY_NEAR(4 * gradient[v], slopes[v], 0.01 * steepest);
        QCOMPARE_GT(cosineOf(slopesOf(layout, [&](const Layout& moved) { return lossOf(model, moved); }), slopes),
                    0.999);
    }

    void rowsKeepTheirConditionalAffinities() {
        const Run run = finishedRun(blobs(200, 5, 2), "preset=row-sne perplexity=5 epochs=0");
        const NeighborLists& lists = run.stages().neighbors()->lists;
        const Buffer<float> listed = conditionalAffinities(lists, run.model().objective.affinity);
        const Graph graph = conditionalGraph(*run.stages().affinities(), &lists, listed);
        for (std::size_t e = graph.offsets[9]; e < graph.offsets[10]; ++e) {
            const auto rank = std::size_t(std::ranges::find(lists.of(9), graph.targets[e]) - lists.of(9).begin());
            VERIFY_NEAR(graph.weights[e], rank < lists.k ? listed[9 * lists.k + rank] : 0, 1e-5);
        }
    }

    void aLowerTradeoffIsMoreTrustworthyAndLessContinuous() {
        const auto data = blobs(300, 8, 1);
        const auto scoresAt = [&](const char* kappa) {
            const Run run = finishedRun(data, std::string("preset=nerv perplexity=10 tradeoff=") + kappa);
            return QualityEvaluator(*data->prepared, run.stages().space(), {}).score(run.layout());
        };
        const Scores recalling = scoresAt("1");
        const Scores precise = scoresAt("0.1");
        QCOMPARE_GT(precise.trustworthiness.value(), recalling.trustworthiness.value());
        QCOMPARE_LT(precise.continuity.value(), recalling.continuity.value());
    }

    void theSpectralDirectionSolvesTheLaplacianEitherWay() {
        const auto data = edgeList(plantedGroups(1, false));
        const ForceModel model = finishedRun(data, "preset=sne epochs=0").model();
        const Layout forces = scatter(120, 2, 1);
        for (const double work : {0.0, 1e9}) {
            const SpectralDirection direction(model, forces, nullptr, work);
            QCOMPARE(direction.isFactored(), work > 0);
            const Layout steps = direction.steps(forces);
            const PairSums springs = sumAttraction(model, steps);
            for (std::size_t i = 0; i < 120; ++i)
                VERIFY_NEAR(springs.force.axis(1)[i] +
                                (tuning::spectralDamping + tuning::spectralFloor) * model.degrees[i] * steps.axis(1)[i],
                            forces.axis(1)[i], work > 0 ? 1e-3 : 0.05);
        }
        const auto unspaced = [&](const char* text) { // making room for the nodes would blur the losses
            Settings settings = settingsOf(text);
            settings.nodeSpacing = 0;
            Run run(stagesOf(data), settings);
            complete(run);
            return run;
        };
        const Run annealed = unspaced("preset=ws-sne");
        const Run spectral = unspaced("preset=ws-sne amplify=spectral");
        QCOMPARE_LE(2 * spectral.epoch(), annealed.epoch());
        QCOMPARE_LT(lossOf(spectral.model(), spectral.layout()), lossOf(annealed.model(), annealed.layout()) + 0.01);
    }

    void oddDataIsNoted() {
        Matrix rows = blobRows(120, 4, 2, 40);
        for (std::size_t i = 0; i < 120; ++i)
            rows(i, 2) = 0;
        std::copy_n(rows.row(0), 4, rows.row(2));
        const QString plain = textOf(finishedRun(datasetOf(rows.selectRows(allIndices(120))), "epochs=0").notes());
        for (const char* part :
             {"1 column has the same value in every row: f3", "1 row is a duplicate", "falls into 2 components"})
            VERIFY_CONTAINS(plain, part);
        std::fill_n(rows.row(6), 4, 0.0F);
        VERIFY_CONTAINS(textOf(finishedRun(datasetOf(std::move(rows)), "epochs=0 metric=cosine").notes()),
                        "Counting from 1: 7.");
    }
};

QTEST_APPLESS_MAIN(DivergencesTest)
#include "divergences_test.moc"
#include "engine/embedding/plan/tuning.h"
