#include "tests/support/driver.h"
#include "ui/draw/figure.h"

using namespace driftmap;

class PublishTest : public QObject {
    Q_OBJECT
    std::string table_ = scratchFile("it's a table.csv", blobsCsv(200, 5, 3));

private slots:
    void titleBackgroundAndFormats() {
        Driver user;
        QVERIFY(user.open(table_) && user.settle());
        user.press("Ctrl+E");
        user.type("Title", "Three blobs");
        QVERIFY(eventually([&] { return !user.find<QLabel>("Preview").pixmap().isNull(); }));
        const QString svg = qtText(user.exportPicture("map.svg"));
        QVERIFY(svg.contains(">Three blobs<") && svg.contains(">blob 2<") && !svg.contains("<image"));
        QCOMPARE(svg.count("<circle"), 200); // the map names all classes, so no legend does
        user.press("Ctrl+E");
        user.choose("Background", "Transparent");
        user.choose("Unit", "pixels");
        user.type("Width", "10000");
        user.type("Height", "300");
        const QImage png = QImage::fromData(QByteArray::fromStdString(user.exportPicture("map.png")));
        QVERIFY(png.width() == 10'000 && qAlpha(png.pixel(0, 0)) == 0);
        user.press("Ctrl+E");
        const std::string pdf = user.exportPicture("map.pdf");
        QVERIFY(pdf.starts_with("%PDF") && pdf.find("/Font") != std::string::npos);
        user.press("Ctrl+C");
        QVERIFY(eventually([] { return pixelsNear(QGuiApplication::clipboard()->image(), 0xE69F00) > 100; }));
    }

    void theTypedEndingChoosesTheFormat() {
        Driver user;
        QVERIFY(user.open(table_));
        user.press("Ctrl+E");
        QCOMPARE(user.find<QComboBox>("Format").currentText(), "PNG");
        QTest::keyClick(&user.only<PictureDialog>(), Qt::Key_Return);
        QVERIFY(user.exportTo("typed.pdf").starts_with("%PDF"));
    }

    void manyPointsBecomeARasterAndTextStaysText() {
        const Scene scene = sceneOf(blobs(60'000, 2, 2), std::make_shared<Layout>(scatter(60'000, 2, 1)));
        const QString svg =
            qtText(encodePicture(Figure{{scene}}.picture({.size = {800, 600, ImageSize::Pixels}}), PictureFormat::Svg));
        QVERIFY(svg.contains("<image") && svg.count("<circle") == 2 && svg.contains(">blob 1<"));
    }

    void theLegendIsWholeAtAnyScaleFactor() {
        const QStringList stems{"Ελληνικά", "日本語のラベル", "кластер", "a class with a very long name that goes on"};
        std::string csv = "a,b,kind\n";
        for (int i = 0; i < 300; ++i)
            csv += QString("%1,%2,%3 %4\n").arg(i * 7 % 13).arg(i * i % 31).arg(stems[i % 4]).arg(i % 60).toStdString();
        const std::string path = scratchFile("long.csv", csv);
        QStringList pictures;
        for (const char* factor : {"1", "2"}) {
            qputenv("QT_SCALE_FACTOR", factor);
            QCOMPARE(runProgram({"embed", path, "--image", scratchPath("long.svg")}).status, 0);
            pictures << qtText(contentsOf(scratchPath("long.svg")));
        }
        qunsetenv("QT_SCALE_FACTOR");
        QCOMPARE(pictures[0], pictures[1]);
        const QString text =
            pictures[0].remove(QRegularExpression("<[^>]*>|\\s")); // a line is split where its font changes
        for (int i = 0; i < 60; ++i)
            VERIFY_CONTAINS(text, QString(stems[i % 4]).remove(' ') + QString::number(i));
    }

    void answersStandInTheirOrderAndATableHasOneKeyInARow() {
        const QStringList answers{"Never", "Sometimes", "Always", "Don't know"};
        std::string csv = "a,b,flies,class\n";
        for (int i = 0; i < 120; ++i)
            csv += QString("%1,%2,%3,%4\n")
                       .arg(i * 7 % 13)
                       .arg(i * i % 31)
                       .arg(answers[i % 4], i % 3 ? "coach" : "first")
                       .toStdString();
        const std::string svg = scratchPath("answers.svg");
        QCOMPARE(runProgram({"embed", scratchFile("answers.csv", csv), "--color", "flies,a", "--split", "class",
                             "--image", svg})
                     .status,
                 0);
        const QString picture = qtText(contentsOf(svg));
        const qsizetype never = picture.indexOf(">Never<");
        QVERIFY(never > 0 && never < picture.indexOf(">Sometimes<"));
        QVERIFY(picture.indexOf(">Sometimes<") < picture.indexOf(">Always<"));
        QVERIFY(picture.indexOf(">Always<") < picture.indexOf("t know<"));
        QCOMPARE(picture.count("<linearGradient"), 1);
    }

    void anExportFramesWhatTheScreenShows() {
        Driver user;
        QVERIFY(user.open(table_) && user.settle());
        user.map().zoom(3, user.map().placeOf(0));
        const Projection exported(user.only<MapArea>().figure().scenes[0].camera, QSizeF(user.map().size()) * 3);
        for (const Index i : {0, 50, 199})
            VERIFY_NEAR((exported.point(user.run().layout().at(i)) / 3 - user.map().placeOf(i)).manhattanLength(), 0,
                        0.05);
    }

    void theRunAsAnAnimation() {
        Driver user;
        Recipe recipe;
        recipe.path = table_;
        recipe.chosen["epochs"] = "40";
        recipe.changes.push_back(PlannedChange::parse("20:normalize=on"));
        user.window->loader().open(recipe);
        QVERIFY(user.reaches(Activity::Finished) && user.settle());
        user.trigger("Animation");
        user.exportPicture("run.gif");
        QImageReader gif(qtText(scratchPath("run.gif")));
        QCOMPARE(gif.imageCount(), 11);
        const QImage first = gif.read();
        QVERIFY(first.pixel(0, 0) == 0xFFFFFFFF && pixelsNear(first, 0xE69F00) > 100 && gif.read() != first);
        user.trigger("Animation");
        user.choose("Format", "PNG frames");
        QTest::keyClick(&user.only<PictureDialog>(), Qt::Key_Return);
        user.answerFileDialog(scratchPath("frames"));
        QVERIFY(eventually([] { return QDir(qtText(scratchPath("frames"))).exists("frame-0011.png"); }));
    }

    void theCopiedCommandGivesThePresentMap() {
        Driver user;
        QVERIFY(user.open(table_));
        for (const char* preset : {"umap", "tsne", "default"}) {
            const int epoch = user.run().epoch();
            user.choose("Preset", qtText(findPreset(preset).title));
            QVERIFY(eventually([&] { return user.run().epoch() > epoch + 5; }));
        }
        user.press("Space");
        QVERIFY(user.reaches(Activity::Paused));
        for (const bool toTheEnd : {false, true}) {
            if (toTheEnd)
                user.press("Space");
            QVERIFY(!toTheEnd || user.settle());
            user.press("Ctrl+Shift+C");
            const QString command = QGuiApplication::clipboard()->text();
            QCOMPARE(command.contains("--stop"), !toTheEnd);
            QCOMPARE(QProcess::execute("sh", {"-c", "cd " + qtText(scratchPath("")) + " && \"$DRIFTMAP\"" +
                                                        command.mid(8) + " 2>/dev/null"}),
                     0);
            user.press("Ctrl+Shift+E");
            QCOMPARE(user.exportTo("shown.csv"), contentsOf(scratchPath("map.csv")));
        }
    }
};

QTEST_MAIN(PublishTest)
#include "publish_test.moc"
