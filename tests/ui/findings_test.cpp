#include "tests/support/driver.h"
#include "tests/support/fixtures.h"
#include "ui/draw/added.h"
#include "ui/draw/thumbnails.h"
#include "ui/map/hover_card.h"

#include <QApplication>
#include <QColorDialog>
#include <QInputDialog>
#include <QLabel>
#include <QListWidget>
#include <QMessageBox>
#include <QSlider>
#include <QTest>
#include <QTreeWidget>
#include <fmt/format.h>

using namespace driftmap;

namespace {

QString cardText(Driver& driver) {
    QString text;
    for (const QLabel* label : driver.window->findChild<HoverCard*>()->findChildren<QLabel*>())
        text += label->isVisible() ? label->text() + '\n' : "";
    return text;
}

/// Three blobs without a label, each with a sentence and the path of a picture.
std::string unlabeledCsv() {
    const Matrix rows = blobRows(240, 16, 3);
    std::string csv = "v1,v2,v3,v4,v5,v6,v7,v8,v9,v10,v11,v12,v13,v14,v15,v16,note,photo\n";
    QImage red(40, 30, QImage::Format_RGB32);
    red.fill(0xFFFF0000);
    for (std::size_t i = 0; i < rows.rows(); ++i) {
        for (std::size_t j = 0; j < rows.columns(); ++j)
            csv += fmt::format("{},", rows(i, j));
        csv += fmt::format(
            "{} seen on day {} of the long walk by the river when nobody was looking for it at all,{}.png\n",
            std::array{"heron", "otter", "newt"}[i % 3], i, i);
        red.save(qtText(scratchPath(fmt::format("{}.png", i))));
    }
    return scratchFile("unlabeled.csv", csv);
}

/// Without the headings of groups.
QList<QTreeWidgetItem*> classItems(Driver& driver) {
    QList<QTreeWidgetItem*> items;
    for (QTreeWidget* list : driver.window->findChildren<QTreeWidget*>())
        for (QTreeWidgetItemIterator item(list, QTreeWidgetItemIterator::NoChildren);
             list->accessibleName() == "Legend" && *item; ++item)
            items << *item;
    return items;
}

QStringList legendOf(Driver& driver) {
    QStringList lines;
    for (const QTreeWidgetItem* item : classItems(driver))
        lines << item->text(0) + '=' + item->text(1);
    return lines;
}

void clickClass(Driver& driver, int c) {
    auto& list = driver.find<QTreeWidget>("Legend");
    list.scrollToItem(classItems(driver).at(c));
    QTest::mouseClick(list.viewport(), Qt::LeftButton, {}, list.visualItemRect(classItems(driver).at(c)).center());
}

void giveName(Driver& driver, const char* action, const char* name) {
    driver.trigger(action);
    auto& dialog = driver.only<QInputDialog>();
    dialog.setTextValue(name);
    dialog.accept();
}

} // namespace

class FindingsTest : public QObject {
    Q_OBJECT

private slots:
    void addedRowsAreMarkedFollowAFlipAndAreSaved() {
        Driver driver;
        QVERIFY(driver.open(scratchFile("known.csv", blobsCsv(150, 4, 3))) && driver.settle());
        const auto added = [&] { return driver.map().scene().look.added; };
        driver.trigger("Add Rows");
        driver.answerFileDialog(scratchFile("lacking.csv", "v1,v2\n1,2\n"));
        QVERIFY(eventually([&] { return driver.error().contains("lacks 2 columns"); }));
        driver.trigger("Add Rows");
        driver.answerFileDialog(scratchFile("new.csv", blobsCsv(160, 4, 3) + "900,900,900,900,far\n"));
        QVERIFY(eventually([&] { return added() && driver.map().settled(); }));

        const Scene& scene = driver.map().scene();
        QTest::mouseMove(
            &driver.map(),
            Projection(scene.camera, driver.map().size()).point(added()->at(157, *scene.layout)).toPoint());
        QVERIFY(eventually([&] { return cardText(driver).contains("100% of its neighbors are blob 1"); }));

        QVERIFY(isUnlikeAny(added()->rows.placement.novelties[160]));
        auto& card = driver.only<HoverCard>();
        card.describeAdded(added()->rows, 160, {});
        QVERIFY(cardText(driver).contains("Unlike any") && !cardText(driver).contains("blob"));

        const auto before = added();
        driver.press("N");
        QVERIFY(driver.settle());
        QVERIFY(eventually(
            [&] { return added() != before && added()->rows.placement.layout.at(0) == driver.run().layout().at(0); }));
        driver.trigger("Added Rows");
        VERIFY_CONTAINS(qtText(driver.exportTo("added.csv")), "predicted_kind");

        driver.trigger("Save Map");
        driver.exportTo("added.driftmap");
        Driver later;
        QVERIFY(later.open(scratchPath("added.driftmap")));
        QVERIFY(eventually([&] { return later.map().scene().look.added != nullptr; }));
    }

    void dataWithoutLabelsIsColoredByClustersThatAFlipKeeps() {
        Driver driver;
        QVERIFY(driver.open(unlabeledCsv()) && driver.settle());
        QVERIFY(eventually([&] { return legendOf(driver).size() == 3; }));
        VERIFY_CONTAINS(legendOf(driver).join(' '), "· otter=80");
        const auto clusters = driver.window->appearance().annotations().clusters;
        driver.press("N");
        QVERIFY(driver.settle());
        QCOMPARE(driver.window->appearance().annotations().clusters, clusters);
        driver.trigger("Coordinates");
        const std::string exported = driver.exportTo("clustered.csv");
        QCOMPARE(runProgram({"embed", unlabeledCsv(), "-o", "-", "--clusters", "--at", "end:normalize=on"}).output,
                 qtText(exported));
        QTest::keyClick(&driver.find<QSlider>("Resolution"), Qt::Key_End);
        QVERIFY(eventually([&] { return legendOf(driver).size() > 6; }));
    }

    void namesSurviveAFlipANarrowerMapAndASave() {
        Driver driver;
        const auto shows = [&](const QStringList& legend) {
            return eventually([&] { return legendOf(driver) == legend; });
        };
        QVERIFY(driver.open(unlabeledCsv()) && driver.settle() &&
                eventually([&] { return legendOf(driver).size() == 3; }));
        clickClass(driver, 0);
        giveName(driver, "Name These Points", "first");
        QVERIFY(eventually([&] { return legendOf(driver)[0] == "1 · first=80"; }));
        clickClass(driver, 1);
        giveName(driver, "Name These Points", "second");
        driver.choose("Color by", "My labels");
        QVERIFY(shows({"first=80", "second=80", "(blank)=80"}));
        driver.press("N");
        QVERIFY(driver.settle());

        clickClass(driver, 1);
        QVERIFY(eventually([&] { return driver.window->findChild<QAction*>("Embed Only These")->isEnabled(); }));
        driver.trigger("Embed Only These");
        QVERIFY(eventually([&] { return driver.present().data->points() == 80; }) && driver.settle());
        QVERIFY(shows({"first=0", "second=80"}));
        clickClass(driver, 1);
        giveName(driver, "Rename Class", "inner");
        driver.trigger("Back to the Wider Map");
        QVERIFY(eventually([&] { return driver.present().data->points() == 240; }) && driver.settle());
        QVERIFY(shows({"first=80", "inner=80", "(blank)=80"}));

        clickClass(driver, 0);
        giveName(driver, "Merge Label Into", "inner");
        QVERIFY(shows({"inner=160", "(blank)=80"}));
        clickClass(driver, 0);
        driver.trigger("Delete Label");
        QVERIFY(shows({}));
        driver.trigger("Undo Change");
        driver.trigger("Undo Change");
        QVERIFY(shows({"first=80", "inner=80", "(blank)=80"}));
        QCOMPARE(driver.present().view.selectedClass, 0U); // as it was before the merge
        driver.trigger("Recolor Class");
        driver.only<QColorDialog>().setCurrentColor(QColor(0x123456));
        driver.only<QColorDialog>().accept();

        QVERIFY(!driver.window->close());
        driver.only<QMessageBox>().reject();
        driver.trigger("Save Map");
        driver.exportTo("named.driftmap");
        VERIFY_CONTAINS(runProgram({"embed", scratchPath("named.driftmap"), "-o", "-"}).output, ",inner\n");
        QFile::remove(qtText(scratchPath("unlabeled.csv")));
        Driver later;
        later.drop(scratchPath("named.driftmap"));
        QVERIFY(eventually([&] { return legendOf(later) == QStringList{"first=80", "inner=80", "(blank)=80"}; }));
        QCOMPARE(later.window->appearance().annotations().labels->classes[0].color, 0xFF123456);
    }

    void twoClassesAreCompared() {
        Driver driver;
        QVERIFY(driver.open(scratchFile("three.csv", blobsCsv(150, 4, 3))) && driver.settle());
        clickClass(driver, 0);
        driver.trigger("Compare Others With These");
        clickClass(driver, 1);
        QVERIFY(eventually([&] { return driver.column(0).size() == 4; }));
        double mean = 0;
        for (std::size_t i = 0; i < 150; i += 3)
            mean += driver.present().data->table->feature(i, std::size_t(driver.column(0)[0].mid(1).toInt() - 1)) / 50;
        VERIFY_NEAR(driver.column(3)[0].toDouble(), mean, 0.06);
    }

    void textAndPicturesShowInTheCardAndOnTheMap() {
        Driver driver;
        QVERIFY(driver.open(unlabeledCsv()) && driver.settle());
        QVERIFY(eventually([&] { return pixelsNear(driver.map().grab().toImage(), 0xFF0000) > 1000; }));
        QTest::mouseMove(&driver.map(), driver.map().placeOf(7).toPoint());
        QVERIFY(eventually([&] { return cardText(driver).contains("otter seen on day"); }));
        auto& card = driver.only<HoverCard>();
        QCOMPARE_LT(card.width(), 450);
        QCOMPARE_GT(pixelsNear(card.grab().toImage(), 0xFF0000), 5000);
        driver.map().zoom(12, driver.map().placeOf(7));
        QVERIFY(eventually([&] { return pixelsNear(driver.map().grab().toImage(), 0xFF0000) > 1000; }));
        driver.press("Ctrl+F");
        driver.type("Search", "NEWT seen");
        QVERIFY(eventually(
            [&] { return driver.shows("Gallery") && driver.find<QListView>("Gallery").model()->rowCount() == 80; }));
    }

    void aPageHasBothMapsAndOnlyTheTickedColumns() {
        Driver driver;
        QVERIFY(driver.open(scratchFile("paged.csv", blobsCsv(150, 4, 3))) && driver.settle());
        driver.press("C");
        QVERIFY(eventually([&] { return driver.map().scene().other != nullptr; }) && driver.settle());
        driver.trigger("Web Page");
        auto& columns = driver.find<QListWidget>("Columns in the page");
        QCOMPARE(columns.item(0)->text(), "kind");
        columns.item(0)->setCheckState(Qt::Unchecked);
        columns.item(2)->setCheckState(Qt::Checked);
        const auto& card = driver.find<QPlainTextEdit>("A row as its reader sees it");
        QVERIFY(eventually([&] { return card.toPlainText().startsWith("Row 1\nv2: "); }));
        QCOMPARE(card.toPlainText().count('\n'), 1);
        qobject_cast<QDialog*>(columns.window())->accept();
        const QString page = qtText(driver.exportTo("paged.html"));
        QVERIFY(page.contains(R"("name":"v2")") && !page.contains("blob 1"));
        VERIFY_CONTAINS(page.section("\"titles\"", 1).left(40), R"(["UMAP","t-SNE"])");
    }

    void aPageLeavesOutHiddenClassesAndIds() {
        std::string csv = "name,a,b,c,kind\n";
        const Matrix rows = blobRows(90, 3, 3);
        for (std::size_t i = 0; i < rows.rows(); ++i)
            csv += fmt::format("person{},{},{},{},blob {}\n", i, rows(i, 0), rows(i, 1), rows(i, 2), i % 3);
        Driver driver;
        QVERIFY(driver.open(scratchFile("people.csv", csv)) && driver.settle());
        driver.only<QTreeWidget>().topLevelItem(0)->setCheckState(0, Qt::Unchecked);
        driver.trigger("Web Page");
        const auto& card = driver.find<QPlainTextEdit>("A row as its reader sees it");
        QVERIFY(eventually([&] { return card.toPlainText() == "Row 2\nkind: blob 1"; }));
        qobject_cast<QDialog*>(card.window())->accept();
        const QString page = qtText(driver.exportTo("people.html"));
        QVERIFY(page.contains("blob 2") && !page.contains("blob 0") && !page.contains("person"));
    }

    void exportsGoByTheirEndingAndKeepTheirInputsReaders() {
        const std::string path = scratchFile("private.csv", blobsCsv(60, 4, 3));
        QFile::setPermissions(qtText(path), QFile::ReadOwner | QFile::WriteOwner);
        Driver driver;
        QVERIFY(driver.open(path) && driver.settle());
        driver.trigger("Coordinates");
        QVERIFY(driver.exportTo("private.tsv").starts_with("id\tx\ty\tkind"));
        QVERIFY(!(QFile::permissions(qtText(scratchPath("private.tsv"))) & (QFile::ReadGroup | QFile::ReadOther)));
        driver.trigger("Coordinates");
        QVERIFY(driver.exportTo("private.npy").starts_with("\x93NUMPY"));
        driver.trigger("Coordinates");
        driver.answerFileDialog(scratchPath("private.xlsx"));
        QVERIFY(eventually([&] { return driver.error().contains("cannot be written as .xlsx"); }));
        QVERIFY(!QFile::exists(qtText(scratchPath("private.xlsx"))));
    }
};

QTEST_MAIN(FindingsTest)
#include "findings_test.moc"
