#include "tests/support/driver.h"
#include "ui/panels/batch_banner.h"

#include <QTest>
#include <fmt/format.h>

using namespace driftmap;

namespace {

/// Three kinds of patients at two sites. Those of the first kind have died, and their notes say why.
std::string patientsCsv() {
    const Matrix rows = blobRows(240, 20, 3, 30);
    std::string csv;
    for (std::size_t j = 0; j < rows.columns(); ++j)
        csv += fmt::format("{}{},", char('a' + j), "_level");
    csv += "site,status,kind,note\n";
    for (std::size_t i = 0; i < rows.rows(); ++i) {
        for (std::size_t j = 0; j < rows.columns(); ++j)
            csv += fmt::format("{},", rows(i, j) + (j == 0 && i % 2 == 0 ? 8.0F : 0));
        csv +=
            fmt::format("{},{},kind {},seen on day {} of the stay with signs of {}\n", i % 2 == 0 ? "north" : "south",
                        i % 3 == 0 ? "dead" : "alive", i % 3, i, i % 3 == 0 ? "sepsis" : "recovery");
    }
    return scratchFile("patients.csv", csv);
}

} // namespace

class MarkersTest : public QObject {
    Q_OBJECT

private slots:
    void aBatchIsOfferedRemovedFlippedAndUndone() {
        Driver driver;
        QVERIFY(driver.open(patientsCsv()) && driver.settle());
        const auto banner = [&] { return driver.window->findChild<BatchBanner*>()->message(); };
        VERIFY_CONTAINS(banner(), "The clusters follow site");
        driver.click("Remove Its Effect");
        QVERIFY(driver.settle());
        VERIFY_CONTAINS(banner(), "Neighbors of another site: 0% → ");
        driver.trigger("Copy as Command");
        VERIFY_CONTAINS(QGuiApplication::clipboard()->text(), ":batch=site");
        driver.trigger("Flip Integration");
        QVERIFY(driver.settle() && !driver.run().data().batches && banner().isEmpty());
        driver.trigger("Undo Change");
        QVERIFY(driver.settle() && driver.run().data().batches);
    }

    void aClassIsExplainedByCategoriesAndWords() {
        Driver driver;
        QVERIFY(driver.open(patientsCsv()) && driver.settle());
        auto& legend = driver.find<QTreeWidget>("Legend");
        QTest::mouseClick(legend.viewport(), Qt::LeftButton, {},
                          legend.visualItemRect(legend.topLevelItem(0)).center());
        QVERIFY(eventually([&] { return driver.column(0).size() > 2; }));
        QCOMPARE(driver.column(0).mid(0, 2), (QStringList{"status: dead", "“sepsis”"}));
        QCOMPARE(driver.column(2)[0] + driver.column(3)[0], "100%0%");
    }

    void aPastedListGivesAScore() {
        Driver driver;
        QVERIFY(driver.open(patientsCsv()) && driver.settle());
        driver.type("Search columns", "B_LEVEL c_level, nothing");
        QVERIFY(eventually(
            [&] { return driver.map().scene().coloring->title == "Score of b_level and c_level (lacking nothing)"; }));
        const Dataset& data = *driver.present().data;
        const std::vector<double> alone =
            ValueRegistry(data, driver.present().annotations()).values({ValueKey::Score, "b_level"}).numbers;
        VERIFY_NEAR(std::reduce(alone.begin(), alone.end()), 0, 1e-6);
        VERIFY_NEAR(std::inner_product(alone.begin(), alone.end(), alone.begin(), 0.0), 240, 1e-6);
    }

    void theMarkersAreSortedClickedAndExported() {
        Driver driver;
        QVERIFY(driver.open(patientsCsv()) && driver.settle());
        driver.trigger("Markers");
        auto& table = driver.find<QTableView>("Markers");
        QVERIFY(eventually([&] { return table.model()->rowCount() == 30; }));
        table.horizontalHeader()->setSortIndicator(2, Qt::DescendingOrder);
        QCOMPARE(table.model()->index(0, 1).data().toString(), "status: dead");
        driver.click("Export this view");
        runProgram({"embed", patientsCsv(), "--markers", scratchPath("plain.csv")});
        QCOMPARE(driver.exportTo("markers.csv"), contentsOf(scratchPath("plain.csv")));

        driver.find<QTabWidget>("Views of the markers").setCurrentIndex(2);
        driver.choose("Made up by", "site");
        QWidget& bars = driver.find("Make-up");
        QVERIFY(eventually([&] {
            QTest::mouseClick(&bars, Qt::LeftButton, {}, {120, 35});
            const auto selection = driver.map().scene().look.selection;
            return selection && selection->points.size() == 40 && selection->points[1] == 6;
        }));

        driver.find<QTabWidget>("Views of the markers").setCurrentIndex(1);
        QTest::mouseClick(&driver.find("Dot plot"), Qt::LeftButton, {}, {65, 20});
        QVERIFY(eventually([&] { return driver.map().scene().coloring->title == "status"; }));
        driver.click("Export this view");
        VERIFY_CONTAINS(qtText(driver.exportPicture("dots.svg")), "status: dead");
    }

    void openMarkersFollowAChangeOfScale() {
        std::string csv = "a,b,kind\n";
        for (int i = 0; i < 60; ++i)
            csv += fmt::format("{},{},kind {}\n", std::exp(i % 2 + i / 12.0), 1.5 + i % 7, i % 2);
        const std::string path = scratchFile("skewed.csv", csv);
        Driver driver;
        QVERIFY(driver.open(path) && driver.settle());
        driver.trigger("Markers");
        const QAbstractItemModel& table = *driver.find<QTableView>("Markers").model();
        QVERIFY(eventually([&] { return table.rowCount() == 4; }));
        const QVariant before = table.index(2, 2).data();
        driver.session().change("scale", "log1p");
        QVERIFY(eventually([&] { return table.rowCount() == 4 && table.index(2, 2).data() != before; }));
        driver.click("Export this view");
        runProgram({"embed", path, "--scale", "log1p", "--markers", scratchPath("logs.csv")});
        QCOMPARE(driver.exportTo("live.csv"), contentsOf(scratchPath("logs.csv")));
    }

    void aNetworksMeasuresSizeItsNodes() {
        Driver driver;
        QVERIFY(driver.open(scratchFile("bridge.edges", "a b\nb c\na c\nc m\nm x\nx y\ny z\nx z\n")) &&
                driver.settle());
        driver.choose("Size by", "Betweenness");
        QVERIFY(eventually([&] { return driver.present().data->id(driver.map().scene().coloring->ranked[0]) == "m"; }));
        driver.trigger("Coordinates");
        VERIFY_CONTAINS(qtText(driver.exportTo("bridge.csv")), "degree,eigenvector,closeness,betweenness,component");
    }
};

QTEST_MAIN(MarkersTest)
#include "markers_test.moc"
