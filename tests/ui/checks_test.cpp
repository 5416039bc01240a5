#include "tests/support/driver.h"
#include "ui/draw/errors.h"

using namespace driftmap;

namespace {

QString labelText(Driver& driver, const char* name) {
    return driver.find<QLabel>(name).text();
}

Findings trustOf(Driver& driver) {
    return driver.map().scene().annotations;
}

} // namespace

class ChecksTest : public QObject {
    Q_OBJECT

private slots:
    void theGroupsAreNamedAndOutlastAFlip() {
        Driver driver;
        QVERIFY(driver.open(scratchFile("three.csv", blobsCsv(300, 8, 3))) && driver.settle());
        QVERIFY(eventually([&] { return labelText(driver, "Separate groups") == "3 separate groups"; }));
        driver.trigger("Misplaced");
        QVERIFY(
            eventually([&] { return trustOf(driver).errors && driver.map().scene().coloring->title == "Misplaced"; }));
        const Findings before = trustOf(driver);
        driver.press("N");
        QVERIFY(driver.settle());
        QVERIFY(eventually([&] { return trustOf(driver).errors && trustOf(driver).errors != before.errors; }));
        QCOMPARE(trustOf(driver).grouping, before.grouping);

        driver.trigger("Open");
        driver.answerFileDialog(samplePath("../../datasets/noise.csv"));
        driver.answer(QMessageBox::Discard);
        QVERIFY(eventually([&] { return labelText(driver, "Separate groups").startsWith("One connected cloud"); }));
    }

    void anIslandGetsAnAnswer() {
        Driver driver;
        QVERIFY(driver.open(scratchFile("three.csv", blobsCsv(300, 8, 3))) && driver.settle());
        driver.press("Ctrl+6");
        auto& legend = driver.find<QTreeWidget>("Legend");
        QTest::mouseClick(legend.viewport(), Qt::LeftButton, {},
                          legend.visualItemRect(legend.topLevelItem(1)).center());
        QVERIFY(eventually([&] { return labelText(driver, "Answer") == "Separate in the data"; }));
        QVERIFY(eventually(
            [&] { return pixelsNear(driver.find("Rows along the line").grab().toImage(), 0xFFE67E22) > 200; }));
    }

    void aHeldKeyShowsTheDistances() {
        Driver driver;
        QVERIFY(driver.open(scratchFile("three.csv", blobsCsv(300, 8, 3))) && driver.settle());
        const auto usual = driver.map().scene().coloring;
        QMouseEvent move(QEvent::MouseMove, driver.map().placeOf(4), QPointF(), Qt::NoButton, Qt::NoButton, {});
        QApplication::sendEvent(&driver.map(), &move);
        QTest::keyPress(&driver.map(), Qt::Key_D);
        QVERIFY(eventually([&] { return driver.map().scene().coloring->title == "Distance in the data from row 5"; }));
        const std::vector<QRgb>& colors = driver.map().scene().coloring->colors;
        QCOMPARE_GT(qGray(colors[7]), qGray(colors[8]) + 40); // of its own blob, and of another
        QTest::keyRelease(&driver.map(), Qt::Key_D);
        QCOMPARE(driver.map().scene().coloring, usual);
    }

    void otherSeedsSwayAndComeBackWithTheFile() {
        const std::string saved = scratchPath("seeds.driftmap");
        {
            Driver driver;
            QVERIFY(driver.open(scratchFile("three.csv", blobsCsv(300, 8, 3))) && driver.settle());
            driver.press("W");
            QVERIFY(eventually([&] { return trustOf(driver).seeds && driver.map().scene().morph > 0.5; }));
            driver.press("W");
            QCOMPARE(driver.map().scene().morph, 0);
            driver.press("Ctrl+S");
            driver.exportTo("seeds.driftmap");
        }
        Driver driver;
        QVERIFY(driver.open(saved) && driver.settle());
        QVERIFY(eventually([&] { return driver.present().run && trustOf(driver).seeds; }));
        QCOMPARE(trustOf(driver).seeds->cohesions.size(), 3);
    }

    void theCommandLineExportsReportsAndDraws() {
        const std::string roll = samplePath("../../datasets/swiss_roll.csv");
        const auto tearPixels = [&](const std::vector<std::string>& start) {
            std::vector<std::string> line{"embed",     roll,
                                          "-o",        scratchPath("o.csv"),
                                          "--report",  scratchPath("r.json"),
                                          "--image",   scratchPath("t.png"),
                                          "--overlay", "errors"};
            line.insert(line.end(), start.begin(), start.end());
            return runProgram(line).status == 0 ? pixelsNear(QImage(qtText(scratchPath("t.png"))), tearColor) : -1;
        };
        const int whole = tearPixels({});
        QCOMPARE_GT(tearPixels({"--init", "random", "--auto-anchor", "off"}), 3 * whole + 100);
        QVERIFY(contentsOf(scratchPath("o.csv")).starts_with("id,x,y,band,group,misplaced\n"));
        const QJsonValue trust = QJsonDocument::fromJson(contentsOf(scratchPath("r.json")).c_str())["trust"];
        QCOMPARE(trust["groups"].toInt(), 1);
        QCOMPARE(trust["clusters"][2]["group"].toInt(), 1);
    }
};

QTEST_MAIN(ChecksTest)
#include "checks_test.moc"
