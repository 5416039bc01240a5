#include "tests/support/driver.h"
#include "ui/draw/overlay.h"
#include "ui/panels/curves_panel.h"
#include "ui/panels/timeline.h"

using namespace driftmap;

namespace {

/// t-SNE's attraction and repulsion on one point, pair by pair.
std::pair<QPointF, QPointF> bruteForces(const Run& run, std::size_t i) {
    const Layout& layout = run.layout();
    const auto kernel = [&](std::size_t a, std::size_t b) {
        return 1 / (1.0 + squaredDistance(layout.at(a), layout.at(b)));
    };
    const auto from = [&](std::size_t j) {
        return QPointF(layout.at(i)[0] - layout.at(j)[0], layout.at(i)[1] - layout.at(j)[1]);
    };
    const Graph& edges = *run.model().edges;
    QPointF pull;
    QPointF push;
    double total = 0;
    for (std::size_t e = edges.offsets[i]; e < edges.offsets[i + 1]; ++e)
        pull -= edges.weights[e] * kernel(i, edges.targets[e]) * from(edges.targets[e]);
    for (std::size_t j = 0; j < layout.size(); ++j) {
        push += kernel(i, j) * kernel(i, j) * from(j);
        for (std::size_t k = 0; k < j; ++k)
            total += 2 * kernel(j, k);
    }
    return {pull, push * run.model().edgeTotal / total};
}

} // namespace

class ForcesViewTest : public QObject {
    Q_OBJECT
    std::string table_ = scratchFile("table.csv", blobsCsv(300, 5, 3));

    std::shared_ptr<const Dataset> data() const { return std::make_shared<Dataset>(loadDataset(table_, {})); }

private slots:
    void theOverlayShowsTheTrueForcesUnderZoom() {
        for (const auto& [points, tolerance] :
             {std::pair(300, 0.01), std::pair(2500, 0.08)}) { // exact, and by the tree
            const Run run = finishedRun(blobs(points, 5, 3), "normalize=on epochs=60");
            for (const Index i : {3, 150, 299}) {
                const auto [pull, push] = bruteForces(run, i);
                for (const auto& [part, force] :
                     {std::pair(ForcePart::Attraction, pull), std::pair(ForcePart::Repulsion, push)}) {
                    Look look;
                    look.overlay = part;
                    look.arrows = true;
                    Scene scene = sceneOf(data(), run, look);
                    scene.camera = {{run.layout().at(i)[0], run.layout().at(i)[1]}, {0.01, 0.01}};
                    const ForceField field(scene, {400, 300});
                    const ForceField::Node node = field.at({200, 150});
                    const double size = std::hypot(force.x(), force.y());
                    VERIFY_NEAR(field.value(node), size, tolerance * size);
                    VERIFY_NEAR(node.towardX, force.x(), tolerance * size);
                    VERIFY_NEAR(node.towardY, -force.y(), tolerance * size);
                }
            }
        }
    }

    void measuringChangesNothing() {
        Driver user;
        QVERIFY(user.open(table_));
        user.press("Ctrl+1");
        user.click("Overlay: Repulsion");
        user.press("Ctrl+2");
        QVERIFY(
            eventually([&] { return user.map().scene().forces && !user.window->diagnostics().readings().empty(); }));
        QVERIFY(user.settle());
        user.press("N");
        QVERIFY(user.settle());
        QVERIFY(user.run().layout() == finishedRun(data(), "", "end:normalize=on").layout());
        const std::vector<Curve> curves = user.only<CurvesPanel>().curves();
        QCOMPARE(curves[0].lines.size(), 2U); // the loss is broken at the flip
        QCOMPARE(curves[0].marks, std::vector{500});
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
        const Run& twin = user.frame().twin.value();
        QVERIFY(user.run().layout() == finishedRun(data()).layout());
        QVERIFY(twin.layout() ==
                finishedRun(data(), "", std::to_string(twin.log().at(0).epoch) + ":normalize=on").layout());

        auto& other = user.find<MapView>("Compared map");
        QVERIFY(other.scene().camera.rotation == bestRotation(twin.layout(), user.run().layout()));
        VERIFY_CONTAINS(other.scene().caption.title, "normalize = on");
        VERIFY_CONTAINS(other.scene().caption.details, "Recall");
        const QPoint place = other.placeOf(7).toPoint();
        const std::optional<Index> point = other.pointAt(place);
        QTest::mouseMove(&other, place);
        QVERIFY(eventually([&] { return user.map().marked() == point; }));
        QTest::mouseClick(&other, Qt::LeftButton, {}, place);
        QVERIFY(point && user.map().scene().look.focus == point);
        user.press("Ctrl+E");
        const QString picture = qtText(user.exportPicture("both.svg"));
        QVERIFY(picture.contains("normalize = on") && picture.contains("normalize = off"));

        user.press("N");
        QVERIFY(user.settle() && user.run().settings().normalize && !user.frame().twin.value().settings().normalize);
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
