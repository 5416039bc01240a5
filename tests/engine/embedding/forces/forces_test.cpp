#include "engine/base/kernels/instruction_set.h"
#include "engine/embedding/forces/attraction.h"
#include "engine/embedding/forces/barnes_hut.h"
#include "engine/embedding/forces/forces.h"
#include "engine/embedding/forces/repulsion.h"
#include "engine/embedding/forces/tree.h"
#include "engine/embedding/plan/scalars.h"
#include "engine/embedding/quality/loss.h"
#include "tests/support/fixtures.h"

using namespace driftmap;

namespace {

ForceModel modelOf(std::size_t points, const std::string& text) {
    const Settings settings = settingsOf(text);
    Stages stages = stagesOf(blobs(points, 5, 2));
    stages.update(planOf(settings, points), Stage::Affinities);
    return {stages.affinities(), planOf(settings, points)};
}

/// The loss from its definition, up to a constant, and for each unit of edge weight.
double definedLoss(const ForceModel& model, const Layout& layout) {
    const bool frobenius = model.objective.loss == Loss::Frobenius;
    const auto kernel = [&](std::size_t i, std::size_t j) {
        return 1 / (1 + model.objective.repulsion.a *
                            std::pow(double(squaredDistance(layout.at(i), layout.at(j))), model.objective.repulsion.b));
    };
    double pull = 0;
    double push = 0;
    for (std::size_t i = 0; i < layout.size(); ++i) {
        for (std::size_t e = model.edges->offsets[i]; e < model.edges->offsets[i + 1]; ++e) {
            const double q = kernel(i, model.edges->targets[e]);
            pull += model.edges->weights[e] * (frobenius ? q : std::log(q));
        }
        for (std::size_t j = 0; j < layout.size(); ++j) {
            const double q = j == i ? 0 : kernel(i, j);
            const double kept = 1 - model.objective.repulsion.core;
            push += frobenius ? q * q / 2 : model.objective.isNormalized() ? q : -std::log(1 - kept * q) / kept;
        }
    }
    if (!model.objective.isNormalized())
        return (model.fixedWeight * push - model.objective.attractionFactor * pull) / model.edgeTotal;
    return frobenius ? std::log(push) / 2 - model.objective.attractionFactor * std::log(pull)
                     : std::log(push) - model.objective.attractionFactor * pull / model.edgeTotal;
}

/// No two points so near that the kernels' softening matters.
Layout spacedScatter(std::size_t points, int dimensions) {
    Layout layout = scatter(points, dimensions, 0.08F);
    for (std::size_t place = 0; const Index i : Random(2).permutation(points)) {
        const std::size_t row = place / 8;
        layout.axis(0)[i] += 0.7F * float(place++ % 8);
        layout.axis(1)[i] += 0.7F * float(row);
    }
    return layout;
}

Layout centralDifferences(const Layout& layout, float reach, const std::function<double(const Layout&)>& loss) {
    Layout slopes = layout;
    for (std::size_t v = 0; v < layout.values().size(); ++v) {
        Layout above = layout;
        Layout below = layout;
        const double step = double(above.values()[v] += reach) - (below.values()[v] -= reach);
        slopes.values()[v] = float((loss(above) - loss(below)) / step);
    }
    return slopes;
}

} // namespace

class ForcesTest : public QObject {
    Q_OBJECT
private slots:
    void slicedEdgesPullAlike() {
        for (const char* set : {"portable", "neon", "avx2", "avx512"}) {
            for (const int dimensions : {2, 3}) {
                ForceModel model = modelOf(701, "neighbors=40");
                const Layout layout = scatter(701, dimensions, 3);
                if (!useInstructionSet(set))
                    continue;
                const PairSums plain = sumAttraction(model, layout);
                model.local = std::make_shared<LocalEdges>(*model.edges, Tree(layout).order());
                const PairSums sliced = sumAttraction(model, layout);
                QCOMPARE_LT(relativeError(sliced.force, plain.force), 1e-5);
                VERIFY_NEAR(sliced.total() / plain.total(), 1, 1e-5);
            }
        }
    }

    void eachPenaltyPullsDownItsLoss() {
        enum Penalty : std::uint8_t { ToShape, ToPlaces, OfDensity };
        for (const auto& [settings, penalty] : {std::pair{"normalize=on", ToShape},
                                                {"normalize=off", ToShape},
                                                {"normalize=on loss=frobenius dimensions=3", ToShape},
                                                {"normalize=on", ToPlaces},
                                                {"normalize=off dimensions=3", ToPlaces},
                                                {"normalize=on", OfDensity},
                                                {"normalize=off dimensions=3", OfDensity}}) {
            ForceModel model = modelOf(40, settings);
            const Layout layout = spacedScatter(40, settingsOf(settings).dimensions);
            const Forces free = preciseForces(model, layout);
            const double freeLoss = lossOf(model, layout);
            if (penalty == ToPlaces)
                model.penalties.anchor = std::make_shared<Anchor>(
                    Anchor::toPlaces(scatter(40, layout.dimensions(), 2, 7), model.degrees, 0.3));
            else if (penalty == ToShape)
                model.penalties.anchor =
                    std::make_shared<Anchor>(scatter(40, layout.dimensions(), 2, 7), model.degrees, 1.5, 3);
            else
                model.penalties.density = std::make_shared<Density>(model.edges, scatter(40, 1, 2, 7).rows(), 2);
            const Forces tied = preciseForces(model, layout);
            VERIFY_NEAR(lossOf(model, layout) - freeLoss, model.penalties.loss(layout), 1e-6);
            const double unit = 4 / (model.objective.isNormalized() ? free.attraction.total() : model.edgeTotal);
            const Layout slopes =
                centralDifferences(layout, 0.05F, [&](const Layout& at) { return model.penalties.loss(at); });
            Layout gradient = layout;
            for (std::size_t v = 0; v < layout.values().size(); ++v) {
                gradient.values()[v] =
                    float(unit * (tied.attraction.force.values()[v] - free.attraction.force.values()[v]));
            }
            QCOMPARE_LT(relativeError(gradient, slopes), 0.005);
        }
    }

    void aLargeTreeIsCutAtMediansOnAnyNumberOfThreads() {
        const Layout layout = scatter(100'001, 2, 12, 1);
        const auto treeOn = [&](int count) {
            const ThreadScope threads(count);
            return Tree(layout);
        };
        const Tree tree = treeOn(3);
        QVERIFY(tree.order() == treeOn(1).order());
        QVERIFY(std::set(tree.order().begin(), tree.order().end()).size() == layout.size());
        const Buffer<Body> bodies = tree.bodies(layout, {});
        const auto pointsOf = [&](Index node) {
            const auto [begin, end] = tree.slicesOf(node);
            return layout.select(
                std::span(tree.order()).first(std::min(end * sliceWidth, layout.size())).subspan(begin * sliceWidth));
        };
        for (const Index most : {7000, 4000, 2000, 300, 50}) {
            for (const Index node : tree.subtreesOf(most)) {
                const auto [left, right] = tree.branch(node).children;
                QVERIFY(std::ranges::any_of(std::span(noRotation).first(2),
                                            [&, a = pointsOf(left), b = pointsOf(right)](const Vector3& axis) {
                                                return a.rangeAlong(axis).second <= b.rangeAlong(axis).first;
                                            }));
                QCOMPARE(bodies[node].mass, float(pointsOf(node).size()));
                QCOMPARE_LT(squaredDistance(bodies[node].at, pointsOf(node).centroid()), 1e-6F);
            }
        }
    }

    void aKeptTreeFollowsThePointsUntilTheyMix() {
        const ForceModel model = modelOf(1500, "normalize=on edge-repulsion=on");
        const PairLaw& law = model.objective.repulsion;
        Layout layout = scatter(1500, 2, 12);
        const BarnesHut kept(layout, model.masses, law, 0.5);
        QCOMPARE_LT(kept.pairsPerPoint(), 1500 / 4);
        layout.scale(1.3);
        const Buffer<Body> bodies = kept.tree().bodies(layout, model.masses);
        QVERIFY(!kept.isOutgrown(bodies));
        QCOMPARE_LT(relativeError(kept.sum(law, bodies).select(kept.slotOf()).force,
                                  AllPairs(model, layout, 1500, 0).repulsion().force),
                    0.03);
        QVERIFY(kept.isOutgrown(kept.tree().bodies(scatter(1500, 2, 12, 2), model.masses)));
    }

    void forcesAreTheLossesGradient_data() {
        QTest::addColumn<QString>("settings");
        for (const QString loss : {"loss=kl", "loss=frobenius"})
            for (const QString side : {" normalize=on", " normalize=off"})
                for (const QString more :
                     {"", " amplify=off", " scalars=fitted", " symmetric-attraction=on dimensions=3"})
                    QTest::newRow(qPrintable(loss + side + more)) << loss + side + more;
    }

    void forcesAreTheLossesGradient() {
        QFETCH(const QString, settings);
        const ForceModel model = modelOf(70, "repulsion=exact " + settings.toStdString());
        const Layout layout = spacedScatter(70, settingsOf(settings.toStdString()).dimensions);
        const Layout slopes =
            centralDifferences(layout, 0.004F, [&](const Layout& at) { return definedLoss(model, at); });
        for (const char* set : {"portable", "neon", "avx2", "avx512"}) {
            if (!useInstructionSet(set))
                continue;
            const Forces forces = sumForces(model, layout, {}, 0);
            const double unit = 4 / (model.objective.isNormalized() ? forces.attraction.total() : model.edgeTotal);
            Layout gradient = layout;
            for (std::size_t v = 0; v < layout.values().size(); ++v)
                gradient.values()[v] =
                    float(unit * (model.objective.attractionFactor * forces.attraction.force.values()[v] -
                                  forces.weight * forces.repulsion.force.values()[v]));
            QCOMPARE_LT(relativeError(gradient, slopes), 0.005);
        }
        Layout wider = layout;
        wider.scale(2);
        VERIFY_NEAR(lossOf(model, wider) - lossOf(model, layout),
                    definedLoss(model, wider) - definedLoss(model, layout), 2e-3);
    }

    void forcesAlongTheDialAreTheReportedLossesGradient() {
        for (const std::string dial : {"normalize=0.02 ", "normalize=0.5 ", "normalize=0.9 "}) {
            for (const char* more :
                 {"", "scalars=fitted", "amplify=off", "dimensions=3 symmetric-attraction=on", "loss=frobenius",
                  "kernel=gaussian", "loss=alpha order=0.5", "edge-repulsion=on"}) {
                const ForceModel model = modelOf(40, "repulsion=exact " + dial + more);
                const Layout layout = spacedScatter(40, settingsOf(more).dimensions);
                const Forces forces = sumForces(model, layout, {}, 0);
                const double t = model.objective.normalization;
                const double unit = 4 / (std::pow(forces.attraction.total(), t) * std::pow(model.edgeTotal, 1 - t));
                const Layout slopes =
                    centralDifferences(layout, 0.01F, [&](const Layout& at) { return lossOf(model, at); });
                Layout gradient = layout;
                for (std::size_t v = 0; v < layout.values().size(); ++v) {
                    gradient.values()[v] =
                        float(unit * (model.objective.attractionFactor * forces.attraction.force.values()[v] -
                                      forces.weight * forces.repulsion.force.values()[v]));
                }
                QVERIFY2(relativeError(gradient, slopes) < 0.005, (dial + more).c_str());
            }
        }
    }

    void theDialsEndsAreItsLimits() {
        const Layout layout = spacedScatter(40, 2);
        for (const std::string loss : {"loss=kl", "loss=frobenius", "loss=beta order=0 kernel=power"}) {
            for (const auto& [end, near] :
                 {std::pair{" normalize=off", " normalize=1e-6"}, {" normalize=on", " normalize=0.9999"}}) {
                const ForceModel exact = modelOf(40, loss + end);
                const ForceModel nearly = modelOf(40, loss + near);
                VERIFY_NEAR(lossOf(nearly, layout), lossOf(exact, layout), 2e-3);
                VERIFY_NEAR(preciseForces(nearly, layout).weight / preciseForces(exact, layout).weight, 1, 3e-3);
            }
        }
    }

    void barnesHutAtZeroIsExact() {
        for (const int dimensions : {2, 3}) {
            for (const char* settings : {"normalize=on", "normalize=off", "scalars=fitted"}) {
                const ForceModel model = modelOf(1500, settings);
                const Layout layout = scatter(1500, dimensions, 8);
                const PairSums exact = AllPairs(model, layout, 1500, 0).repulsion();
                QCOMPARE_LT(relativeError(AllPairs(model, layout, 0).repulsion().force, exact.force), 1e-5);
                const PairSums lumped = AllPairs(model, layout, 0.5).repulsion();
                QCOMPARE_LT(relativeError(lumped.force, exact.force), 0.02);
                QCOMPARE_GT(relativeError(lumped.force, exact.force), 1e-5);
                VERIFY_NEAR(lumped.total(), exact.total(), 0.01 * exact.total());
            }
        }
    }

    void coincidingPointsAreSummedRightly() {
        Layout layout(900, 2);
        for (std::size_t i = 0; i < 900; ++i)
            layout.set(i, {i < 600 ? float(i % 2) : std::ldexp(1.0F, -int(i - 600) / 3), 0, 0});

        const ForceModel model = modelOf(900, "normalize=on");
        const PairSums exact = AllPairs(model, layout, 900, 0).repulsion();
        const PairSums lumped = AllPairs(model, layout, 0).repulsion();
        QCOMPARE_LT(relativeError(lumped.force, exact.force), 1e-3);
        VERIFY_NEAR(lumped.total() / exact.total(), 1, 1e-3);
    }

    void samplingIsRightOnAverage() {
        const Layout layout = scatter(300, 2, 1);
        for (const char* settings :
             {"", "samples=3", "samples=3 scalar-sampling=on", "samples=3 scalar-sampling=both"}) {
            const ForceModel model = modelOf(300, std::string("normalize=on repulsion=sampled ") + settings);
            const Forces exact = preciseForces(model, layout);
            constexpr int epochs = 1500;
            Layout pulls(300, 2);
            double total = 0;
            for (int epoch = 0; epoch < epochs; ++epoch) {
                const Forces sampled = sumForces(model, layout, {epoch, hashed(1, std::uint64_t(epoch))}, 40);
                total += sampled.repulsion.total() / epochs;
                for (std::size_t v = 0; v < 600; ++v)
                    pulls.values()[v] += sampled.attraction.force.values()[v] / epochs;
            }
            QCOMPARE_LT(relativeError(pulls, exact.attraction.force), 0.01);
            VERIFY_NEAR(total / exact.repulsion.total(), 1, 0.05);
            QCOMPARE_GT(relativeError(sumForces(model, layout, {}, 40).repulsion.force, exact.repulsion.force), 0.05);
        }
    }

    void unnormalizedFullRepulsionIsScaledByOneOverN() {
        VERIFY_NEAR(modelOf(400, "preset=tsne normalize=off").fixedWeight * 399, 1, 1e-4);
    }

    void scalarsAreUmaps() {
        VERIFY_NEAR(fitScalars(0.1, 1).first, 1.577, 1e-3);
        VERIFY_NEAR(fitScalars(0.1, 1).second, 0.895, 1e-3);
        VERIFY_NEAR(fitScalars(0.5, 1).first, 0.583, 1e-3);
        QVERIFY(fitScalars(1, 1).first > 0 && fitScalars(0, 10).second > 0);
    }
};

QTEST_APPLESS_MAIN(ForcesTest)
#include "forces_test.moc"
