#include "engine/embedding/live/field.h"
#include "engine/embedding/live/nearness.h"
#include "tests/support/driver.h"
#include "ui/draw/force_field.h"
#include "ui/draw/overlay.h"
#include "ui/panels/curves_panel.h"
#include "ui/panels/gradient_view.h"
#include "ui/panels/timeline.h"

using namespace driftmap;

namespace {

struct Brute {
    QPointF pull;
    QPointF push;
    double loss = 0;
};

/// t-SNE's attraction and repulsion on point i if it stood at a place, pair by pair.
Brute bruteForces(const Run& run, double weight, std::size_t i, QPointF place) {
    const auto from = [&](std::size_t j) { return place - QPointF(run.layout().at(j)[0], run.layout().at(j)[1]); };
    const auto kernel = [&](std::size_t j) { return 1 / (1 + QPointF::dotProduct(from(j), from(j))); };
    const Graph& edges = *run.model().edges;
    Brute sums;
    for (std::size_t e = edges.offsets[i]; e < edges.offsets[i + 1]; ++e) {
        sums.pull -= edges.weights[e] * kernel(edges.targets[e]) * from(edges.targets[e]);
        sums.loss -= edges.weights[e] * std::log(kernel(edges.targets[e])) / 2;
    }
    for (std::size_t j = 0; j < run.layout().size(); ++j) {
        sums.push += j == i ? QPointF() : weight * kernel(j) * kernel(j) * from(j);
        sums.loss += j == i ? 0 : weight * kernel(j) / 2;
    }
    return sums;
}

} // namespace

class ForcesViewTest : public QObject {
    Q_OBJECT
    std::string table_ = scratchFile("table.csv", blobsCsv(300, 5, 3));

    std::shared_ptr<const Dataset> data() const { return std::make_shared<PreparedDataset>(loadPrepared(table_, {})); }

private slots:
    void theFieldsAreTheTrueForcesAtAnyZoom() {
        constexpr QSizeF size(300, 240);
        constexpr Index chosen = 150;
        const Run run = finishedRun(data(), "normalize=on epochs=60");
        for (const double extent : {60.0, 0.5}) {
            for (const ForcePart part : {ForcePart::Attraction, ForcePart::Repulsion, ForcePart::Net}) {
                Look look;
                look.overlay = part;
                look.focus = chosen;
                Scene scene = sceneOf(data(), run, look);
                scene.camera = {{run.layout().at(chosen)[0], run.layout().at(chosen)[1]}, {extent, extent}};
                const ForceField field = forceFieldOf(scene, size);
                const auto truthAt = [&](QPointF at) {
                    return bruteForces(run, scene.forces->weight, chosen, Projection(scene.camera, size).onPlane(at));
                };
                for (const QPointF at : {QPointF(30, 210), QPointF(162, 111), QPointF(270, 60)}) {
                    const Brute truth = truthAt(at);
                    if (part == ForcePart::Net) {
                        const double rise = truth.loss - truthAt({150, 120}).loss;
                        VERIFY_NEAR(field.values.at(at) - field.values.at({150, 120}), rise,
                                    0.02 * std::abs(rise) + 0.003);
                        continue;
                    }
                    const QPointF force = part == ForcePart::Attraction ? truth.pull : truth.push;
                    const double length = std::hypot(force.x(), force.y());
                    VERIFY_NEAR(field.values.at(at), length, 0.04 * length);
                    VERIFY_NEAR(field.x.at(at), force.x(), 0.04 * length);
                    VERIFY_NEAR(field.y.at(at), -force.y(), 0.04 * length);
                }
            }
        }
    }

    void underAnyLawAPointFeelsItsOwnForces() {
        for (const char* settings :
             {"", "scalars=fitted loss=frobenius", "preset=ws-sne dimensions=3", "preset=linlog", "preset=elastic"}) {
            const Run run = finishedRun(data(), std::string(settings) + " auto-anchor=off epochs=30");
            const PointForces forces(run.snapshot());
            for (const Index i : {3, 299}) {
                const Probes own{run.layout().select(std::array{i})};
                const auto error = [](const Vector3& found, const Vector3& truth) {
                    return std::sqrt(squaredDistance(found, truth) / squaredLength(truth));
                };
                QCOMPARE_LT(error(repulsionField(forces, run.layout(), allIndices(300), i, own).force.at(0),
                                  forces.repulsion.at(i)),
                            0.05);
                QCOMPARE_LT(error(attractionField(forces, run.layout(), std::array{i}, own).force.at(0),
                                  forces.attraction.at(i)),
                            0.05);
            }
        }
    }

    void aFieldHasTheColorsUnlessThePointsAreGivenThem() {
        Driver user;
        QVERIFY(user.open(table_) && user.settle());
        const QRgb color = user.map().scene().coloring->classColors[2];
        user.press("Ctrl+1"); // so that the map keeps its size
        QVERIFY(user.settle());
        const QImage plain = user.map().grab().toImage();
        user.trigger("Force Field");
        QVERIFY(user.settle());
        QCOMPARE_LT(pixelsNear(user.map().grab().toImage(), color), 0.1 * pixelsNear(plain, color));
        QVERIFY(forceFieldOf(user.map().scene(), {200, 200}).scale.ramp == Ramp::Repulsion);
        user.press("Shift+O");
        for (const char* part : {"Forces: Repulsion", "Forces: Attraction", "Forces: Both"}) {
            user.click(part);
            QVERIFY(user.settle());
            const QImage shown = user.map().grab().toImage();
            QCOMPARE_GT(pixelsNear(shown, color), 0.8 * pixelsNear(plain, color));
            QCOMPARE_LT(pixelsNear(shown, qRgb(255, 255, 255)), pixelsNear(plain, qRgb(255, 255, 255)) - 1000);
        }
    }

    void theHeatmapLightsUpItsPairs() {
        Driver user;
        QVERIFY(user.open(table_) && user.settle());
        user.press("Ctrl+1");
        QVERIFY(user.settle());
        QWidget& heatmap = user.find("Gradient heatmap");
        const GradientPlot plot = user.only<GradientView>().plot().value();
        QPoint place(60, 20);
        while (plot.regionAt(place, heatmap.size()).value().distances.first > 0.4)
            ++place.ry();
        QTest::mouseMove(&heatmap, place);
        QVERIFY(eventually([&] { return user.map().scene().look.litPairs != nullptr; }));
        const auto [nearest, farthest] = plot.regionAt(place, heatmap.size()).value().distances;
        QCOMPARE_GT(user.map().scene().look.litPairs->size(), 3U);
        for (const auto& [i, j] : *user.map().scene().look.litPairs) {
            const float distance = std::sqrt(squaredDistance(user.run().layout().at(i), user.run().layout().at(j)));
            QVERIFY(distance >= nearest && distance <= farthest);
        }
    }

    void aComparisonIsLinkedAndMorphs() {
        Driver user;
        QVERIFY(user.open(table_) && user.settle());
        user.press("C");
        QVERIFY(user.settle());
        auto& other = user.find<MapView>("Compared map");
        QCOMPARE_GT(user.map().width() + other.width(), user.only<MapArea>().width() - 10);
        const double before = other.scene().camera.extent.width();
        user.map().zoom(2, user.map().rect().center());
        VERIFY_NEAR(other.scene().camera.extent.width() / before, 0.5, 0.01);

        QTest::keyClick(&user.find("Morph"), Qt::Key_End);
        QCOMPARE_LT(meanShift(*user.map().sceneForExport().layout, user.present().twin.value().layout()), 1e-4);
        QVERIFY(*user.map().scene().layout == user.run().layout());

        user.press("Ctrl+2");
        user.choose("Color by", "Changed neighbors");
        QVERIFY(user.settle() &&
                eventually([&] { return user.map().scene().coloring->title == "Neighbors that differ"; }));
        QVERIFY(user.only<CurvesPanel>().curves()[1].lines.back().dashed);
        user.press("C");
        QVERIFY(user.settle() && user.find("Preset").isVisible());
    }

    void measuringChangesNothing() {
        Driver user;
        QVERIFY(user.open(table_));
        user.trigger("Force Field");
        user.press("Ctrl+2");
        QVERIFY(
            eventually([&] { return user.map().scene().forces && !user.window->diagnostics().readings().empty(); }));
        QVERIFY(user.settle());
        user.press("N");
        QVERIFY(user.settle());
        QVERIFY(user.run().layout() == finishedRun(data(), "", "end:normalize=on").layout());
        const std::vector<Curve> curves = user.only<CurvesPanel>().curves();
        QCOMPARE(curves[0].lines.size(), 2U); // the loss is broken at the flip
        QCOMPARE(curves[0].marks, std::vector{finishedRun(data()).epoch()});
        QCOMPARE_GT(curves[1].lines[0].points.size(), 50);
        user.only<CurvesPanel>().exportPicture->trigger();
        VERIFY_CONTAINS(qtText(user.exportPicture("curves.svg")), "Weight c");
        user.trigger("Gradient Heatmap");
        VERIFY_CONTAINS(qtText(user.exportPicture("gradient.svg")), "Distance in the map");
    }

    void eachSideOfAForkIsAPlainRun() {
        Driver user;
        QVERIFY(user.open(table_));
        user.press("C");
        QVERIFY(user.settle());
        const Run& twin = user.present().twin.value();
        QVERIFY(user.run().layout() == finishedRun(data()).layout());
        QVERIFY(twin.layout() ==
                finishedRun(data(), "", std::to_string(twin.log().at(0).epoch) + ":normalize=on").layout());

        auto& other = user.find<MapView>("Compared map");
        QVERIFY(other.scene().camera.rotation == bestRotation(twin.layout(), user.run().layout()));
        VERIFY_CONTAINS(other.scene().caption.title, "t-SNE");
        VERIFY_CONTAINS(other.scene().caption.details, "Recall");
        const QPoint place = other.placeOf(7).toPoint();
        const std::optional<Index> point = other.pointAt(place);
        QTest::mouseMove(&other, place);
        QVERIFY(eventually([&] { return user.map().marked() == point; }));
        QTest::mouseClick(&other, Qt::LeftButton, {}, place);
        QVERIFY(point && user.map().scene().look.focus == point);
        user.press("Ctrl+E");
        const QString picture = qtText(user.exportPicture("both.svg"));
        QVERIFY(picture.contains(">t-SNE<") && picture.contains(">UMAP<"));

        user.press("N");
        QVERIFY(user.settle() && user.run().settings().normalize && !user.present().twin.value().settings().normalize);
    }

    void scrubbingAndPinning() {
        Driver user;
        QVERIFY(user.open(table_) && user.settle());
        auto& timeline = user.only<Timeline>();
        QTest::mouseClick(&timeline, Qt::LeftButton, {}, QPoint(qRound(timeline.xOf(120)), 20));
        const int epoch = user.session().scrubbed().value();
        VERIFY_NEAR(epoch, 120, 1);
        Run plain(stagesOf(data()), {});
        while (plain.epoch() < epoch)
            plain.step();
        QVERIFY(*user.map().scene().layout == plain.layout());
        user.press("P");
        user.press("Space");
        QVERIFY(user.settle());
        QVERIFY(*user.map().scene().layout == user.run().layout());
        QVERIFY(*user.find<MapView>("Pinned map").scene().layout == plain.layout());
    }

    void theCommandLineDrawsThemToo() {
        QCOMPARE(runProgram({"embed", table_, "--image", scratchPath("a.svg"), "--overlay", "attraction",
                             "--gradient-image", scratchPath("g.svg")})
                     .status,
                 0);
        VERIFY_CONTAINS(qtText(contentsOf(scratchPath("a.svg"))), "Attraction to");
        VERIFY_CONTAINS(qtText(contentsOf(scratchPath("g.svg"))), "Frobenius");
        QCOMPARE(runProgram({"embed", table_, "-o", scratchPath("a.csv"), "--overlay", "net"}).status, 2);
    }
};

QTEST_MAIN(ForcesViewTest)
#include "forces_view_test.moc"
