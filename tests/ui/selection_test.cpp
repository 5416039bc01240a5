// Embed Only These, and Back.
#include "engine/map/exports/coordinates.h"
#include "tests/support/driver.h"
#include "ui/panels/status_bar.h"

using namespace driftmap;

namespace {

/// Whether the open run began as `layout`, but for its center and size.
bool beganAs(const Driver& user, Layout layout) {
    Layout start = *user.present().past.at(0)->layout;
    for (Layout* each : {&start, &layout}) {
        each->center();
        each->scale(1 / each->radius());
    }
    return std::ranges::equal(start.values(), layout.values(), [](float a, float b) { return std::abs(a - b) < 0.05; });
}

bool embedsOnly(Driver& user, std::size_t firstPoints) {
    user.window->loader().narrow(allIndices(firstPoints));
    return user.settle() && user.present().data->points() == firstPoints;
}

bool restarts(Driver& user) {
    user.session().restart();
    return user.settle();
}

} // namespace

class SelectionTest : public QObject {
    Q_OBJECT
    std::string table_ = scratchFile("table.csv", blobsCsv(200, 5, 3));

private slots:
    void itNeedsNoFileAndStartsFromWhereItsPointsWere() {
        Driver user;
        QVERIFY(user.open(scratchFile("fleeting.csv", contentsOf(table_))));
        user.choose("Preset", "Classic t-SNE"); // which names its start
        QVERIFY(user.settle() && QFile::remove(qtText(scratchPath("fleeting.csv"))));
        const Layout before = user.run().layout().select(allIndices(80));
        QVERIFY(embedsOnly(user, 80) && beganAs(user, before));
        QVERIFY(restarts(user) && beganAs(user, before));
        user.trigger("Copy as Command");
        const auto saysSo = [](const QLabel* label) { return label->text().contains("arranged differently"); };
        QVERIFY(
            eventually([&] { return std::ranges::any_of(user.only<StatusBar>().findChildren<QLabel*>(), saysSo); }));

        user.session().change("init", "pca");
        QVERIFY(restarts(user) && !beganAs(user, before));
    }

    void itCanBeGivenOtherDimensions() {
        Driver user;
        QVERIFY(user.open(table_) && user.settle() && embedsOnly(user, 80));
        user.session().change("dimensions", "3");
        QVERIFY(user.settle());
        QCOMPARE(user.run().layout().dimensions(), 3);
    }

    void backFindsItsClustersPinAndViewAsTheyWere() {
        Driver user;
        const auto clusters = [&] { return user.window->appearance().annotations().clusters; };
        QVERIFY(user.open(table_) && user.settle());
        user.choose("Color by", "Clusters");
        QVERIFY(eventually([&] { return clusters() != nullptr; }));
        user.press("P");
        const auto before = clusters();
        QVERIFY(embedsOnly(user, 80) && eventually([&] { return clusters() && clusters() != before; }));
        user.session().edit([](Map& map) { map.setResolution(3); });
        user.choose("Color by", "v2");
        user.trigger("Back to the Wider Map");
        QVERIFY(user.settle());
        QVERIFY(clusters() == before && user.session().snapshot(Side::Pin));
        QCOMPARE(user.window->appearance().annotations().basis.resolution, 1);
        QCOMPARE(user.find<QComboBox>("Color by").currentText(), "Clusters");
    }

    void theWholeChainIsSavedAndReopenedWithOneReading() {
        const std::string data = scratchFile("once.csv", contentsOf(table_));
        const std::string saved = scratchPath("chain.driftmap");
        std::vector<Layout> maps;
        {
            Driver user;
            QVERIFY(user.open(data) && user.settle());
            maps.push_back(user.run().layout());
            for (const std::size_t points : {120U, 50U}) {
                QVERIFY(embedsOnly(user, points));
                maps.push_back(user.run().layout());
            }
            user.press("Ctrl+S");
            QVERIFY(!user.exportTo("chain.driftmap").empty());
        }
        const Map open = readSavedMap(saved);
        QCOMPARE(runProgram({"embed", saved, "-o", "-", "--continue"}).output.toStdString(),
                 coordinatesCsv(*open.data, maps[2]));
        Driver user;
        QVERIFY(user.open(saved) && QFile::remove(qtText(data)));
        for (const std::size_t level : {2U, 1U}) {
            QVERIFY(user.settle() && user.run().layout() == maps[level]);
            QVERIFY(restarts(user) && user.run().layout() == maps[level]); // so it has the same data and start
            user.trigger("Back to the Wider Map");
        }
        QVERIFY(user.settle() && user.run().layout() == maps[0]);
        QCOMPARE(user.map().scene().look.selection->points, allIndices(120));
        for (int step = 0; step < 4; ++step)
            user.trigger("Undo Change");
        QSettings().setValue("ask-after-seconds", 0);
        QVERIFY(user.settle() && user.window->close()); // nothing is unsaved
    }

    void closingSavesTheWiderMapWithTheSelection() {
        Driver user;
        QVERIFY(user.open(table_) && user.settle());
        const Layout whole = user.run().layout();
        QVERIFY(embedsOnly(user, 50));
        QSettings().setValue("ask-after-seconds", 0);
        user.press("Ctrl+Q");
        QTest::mouseClick(user.only<QMessageBox>().button(QMessageBox::Save), Qt::LeftButton);
        QVERIFY(!user.exportTo("both.driftmap").empty());
        QVERIFY(eventually([&] { return !user.window->isVisible(); }));
        QVERIFY(*readSavedMap(scratchPath("both.driftmap")).wider->layout == whole);
    }
};

QTEST_MAIN(SelectionTest)
#include "selection_test.moc"
