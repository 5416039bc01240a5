#include "tests/support/driver.h"
#include "ui/draw/names.h"

using namespace driftmap;

class WindowTest : public QObject {
    Q_OBJECT
    std::string small_ = scratchFile("small.csv", blobsCsv(300, 5, 3));

private slots:
    void openRunFlipExportEqualsTheCommandLine() {
        Driver user;
        user.press("Ctrl+O");
        user.answerFileDialog(small_);
        QVERIFY(eventually([&] { return user.present().run && user.run().epoch() > 5; }));
        user.press("Space");
        QVERIFY(user.reaches(Activity::Paused));
        user.press(".");
        user.click("Normalization: t-SNE");
        QVERIFY(user.reaches(Activity::Paused));
        user.press("Space");
        QVERIFY(user.settle());
        const double disc = fill(user.run().layout());
        user.press("N");
        QVERIFY(user.settle());
        QCOMPARE_LT(fill(user.run().layout()), disc);
        QCOMPARE(user.run().log().size(), 2U);

        user.press("Ctrl+Shift+E");
        const std::string exported = user.exportTo("window.csv");
        const std::string first = std::to_string(user.run().log()[0].epoch) + ":normalize=on";
        QCOMPARE(runProgram({"embed", small_, "-o", scratchPath("cli.csv"), "--at", first, "--at", "end:normalize=off"})
                     .status,
                 0);
        QCOMPARE(exported, contentsOf(scratchPath("cli.csv")));

        user.press("K"); // without names on the map, the legend has all classes
        user.press("Ctrl+E");
        user.choose("Unit", "pixels");
        user.type("Width", "900");
        user.type("Height", "500");

        const QImage picture = QImage::fromData(QByteArray::fromStdString(user.exportPicture("map.png")));
        QCOMPARE(picture.size(), QSize(900, 500));
        for (const QRgb color : user.map().scene().coloring->classColors) {
            QCOMPARE_GT(pixelsNear(picture.copy(0, 0, 820, 500), color), 100);
            QCOMPARE_GT(pixelsNear(picture.copy(820, 0, 80, 500), color), 10); // the legend
            QCOMPARE_GT(pixelsNear(user.map().grab().toImage(), color), 100);
        }
    }

    void everyExampleStartsWithOneClick() {
        for (const char* example : {"Digits", "Wine", "Swiss roll", "Les Misérables"}) {
            Driver user;
            user.click(example);
            QVERIFY(user.reaches(Activity::Running));
            QVERIFY(user.present().data->labelColumn.has_value());
        }
    }

    void aGraphHasEdgesSizesAndNames() {
        Driver user;
        user.click("Les Misérables");
        QVERIFY(user.reaches(Activity::Running) && user.settle());
        QCOMPARE(user.find<QComboBox>("Preset").currentText(), "ws-SNE, for networks");
        user.click("Numbers");
        VERIFY_CONTAINS(user.find("Metric").toolTip(), "no meaning for a graph");
        const std::vector<Name> names = placeNames(user.map().scene(), user.map().size());
        QVERIFY(names.size() > 10 && names.size() <= 40);
        QCOMPARE(names[0].text, "Valjean");
        for (std::size_t a = 0; a < names.size(); ++a)
            for (std::size_t b = 0; b < a; ++b)
                QVERIFY(!names[a].box.intersects(names[b].box));
        for (const int edges : {254, 0}) {
            user.press("Ctrl+E");
            const QString picture = qtText(user.exportPicture("graph.svg"));
            VERIFY_NEAR(picture.count("<polyline"), edges, 0.02 * edges); // an edge between twins may have no length
            VERIFY_CONTAINS(picture, ">Cosette<");
            user.press("E");
        }
    }

    void aBadFileLeavesTheMap() {
        Driver user;
        QVERIFY(user.open(small_) && user.settle());
        const auto layout = user.present().layout;
        user.drop(scratchFile("ragged.csv", "a,b\n1,2\n3\n4,5\n"));
        QVERIFY(eventually([&] { return !user.error().isEmpty(); }));
        VERIFY_CONTAINS(user.error(), "line 3");
        QCOMPARE(user.map().scene().layout, layout);
    }

    void theCameraFollowsUntilItIsTakenOver() {
        Driver user;
        QVERIFY(user.open(small_) && user.settle());
        const Camera fitted = user.map().scene().camera;
        user.press("+");
        QTest::keyClick(&user.map(), Qt::Key_Left);
        const Camera taken = user.map().scene().camera;
        QCOMPARE_LT(taken.extent.width(), fitted.extent.width());
        QCOMPARE_LT(taken.center.x(), fitted.center.x());
        user.press("N");
        QVERIFY(user.settle());
        QVERIFY(user.map().scene().camera == taken);
        QTest::mouseDClick(&user.map(), Qt::LeftButton);
        QVERIFY(user.settle());
        const Projection project(user.map().scene().camera, user.map().size());
        for (std::size_t i = 0; i < 300; ++i)
            QVERIFY(QRectF(user.map().rect()).contains(project.point(user.run().layout().at(i))));
    }

    void closingOrOpeningInAnyStageIsSafe() {
        const std::string large = scratchFile("large.csv", blobsCsv(20'000, 60, 8));
        for (const std::string stage :
             {"Reading", "Finding principal", "Finding neighbors", "Weighing", "Finding a start", "?"}) {
            for (const bool close : {true, false}) {
                Driver user;
                user.drop(large);
                const QDeadlineTimer deadline(120'000);
                while (!user.session().status().stage.starts_with(stage) && !user.present().run &&
                       !deadline.hasExpired())
                    QCoreApplication::processEvents(); // without sleeping, since some stages are short
                if (close)
                    continue;
                QVERIFY(user.open(small_));
                QCOMPARE(user.present().data->points(), 300U);
            }
        }
    }

    void namesStandBesideTheirGroups() {
        Driver user;
        QVERIFY(user.open(small_) && user.settle());
        const std::vector<Name> names = placeNames(user.map().scene(), user.map().size());
        QCOMPARE(names.size(), 3);
        for (const Name& name : names)
            for (Index i = 0; i < 300; ++i)
                QVERIFY(!name.box.adjusted(3, 3, -3, -3).contains(user.map().placeOf(i)));
    }

    void theCameraNeverLagsBehindThePoints() {
        Layout layout = scatter(200, 2, 1);
        Camera camera = Camera::facing(layout);
        for (int frame = 0; frame < 10; ++frame) {
            layout.scale(1.5);
            camera = camera.toward(camera.framing(layout), 0.1).holding(camera.framing(layout));
            QVERIFY(QRectF(0, 0, 400, 300).contains(Projection(camera, {400, 300}).bounds(layout)));
        }
    }

    void goingBackKeepsTheSelection() {
        Driver user;
        QVERIFY(user.open(small_) && user.settle());
        user.press("Ctrl+F");
        user.type("Search", "blob 1");
        QVERIFY(eventually([&] { return user.map().scene().look.selection != nullptr; }));
        user.trigger("Embed Only These");
        QVERIFY(eventually([&] { return user.present().data->points() == 100; }) && user.settle());
        user.trigger("Back to the Wider Map");
        QVERIFY(user.settle() && user.map().scene().look.selection);
        QCOMPARE(user.map().scene().look.selection->points.size(), 100);
    }
};

QTEST_MAIN(WindowTest)
#include "window_test.moc"
