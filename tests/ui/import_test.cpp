#include "tests/support/driver.h"
#include "ui/files/import_dialog.h"
#include "ui/panels/reading_bar.h"

using namespace driftmap;

class ImportTest : public QObject {
    Q_OBJECT
private slots:
    void rolesAreSetForManyColumnsAtOnce() {
        Driver user;
        const std::string path = scratchFile("table.csv", blobsCsv(60, 5, 3));
        QVERIFY(user.open(path));
        user.press("Ctrl+I");
        QVERIFY(eventually([&] { return user.find("Open").isEnabled(); }));
        QCOMPARE(user.find<QComboBox>("Separator").currentText(), "auto: comma");
        QHeaderView* header = user.find<QTableView>("First rows").horizontalHeader();
        QTest::mouseClick(header->viewport(), Qt::LeftButton, {}, {header->sectionViewportPosition(1) + 30, 8});
        QTest::mouseClick(header->viewport(), Qt::LeftButton, Qt::ShiftModifier,
                          {header->sectionViewportPosition(3) + 30, 8});
        user.click("Make ignored");
        QVERIFY(eventually([&] { return user.find("Open").isEnabled(); }));
        user.click("Open");
        QVERIFY(user.settle());
        QCOMPARE(listed(user.present().data->table->featureNames()), "v1 and v5");

        const QJsonDocument json =
            QJsonDocument::fromJson(runProgram({"inspect", path, "--ignore", "v2,v3,v4"}).output.toUtf8());
        QCOMPARE(json["features"].toInt(), 2);
        QCOMPARE(json["columns"][2]["role"].toString(), "ignored");
        QCOMPARE(json["preview"][1][5].toString(), "blob 1");
    }

    void anAmbiguousFileCanBeSettledInThePreview() {
        Driver user;
        user.drop(scratchFile("german.csv", "a;b\n1.234;5\n987;6\n12.500;8\n"));
        QVERIFY(eventually([&] { return !user.error().isEmpty(); }));
        user.click("Import Options…");
        QVERIFY(eventually([&] { return !user.only<ImportDialog>().busy(); }));
        user.choose("Decimal mark", "comma");
        QVERIFY(eventually([&] { return user.find("Open").isEnabled(); }));
        user.click("Open");
        QVERIFY(user.settle());
        VERIFY_NEAR(user.present().data->table->feature(2, 0), 12'500, 0.01);
    }

    void onlyTheFieldsThatApplyAreShown() {
        Driver user;
        QVERIFY(user.open(samplePath("use_rep.h5ad")));
        user.press("Ctrl+I");
        QVERIFY(eventually([&] { return user.find("Open").isEnabled(); }));
        for (const char* other : {"Separator", "Encoding", "Sheet", "Edge weight", "Cofactor"})
            QVERIFY_THROWS_EXCEPTION(std::runtime_error, user.find(other));
        QCOMPARE(user.find<QComboBox>("Matrix").currentText(), "auto: X_scVI");
        user.choose("Matrix", "X_pca");
        QVERIFY(eventually([&] { return user.find<QLabel>("Import summary").text().contains("10 features"); }));
        user.click("Browse for labels file");
        user.answerFileDialog(scratchFile("sides.txt", "l\nl\nl\nr\nr\nr\n"));
        QVERIFY(eventually([&] { return user.find<QTableView>("First rows").model()->columnCount() == 12; }));
    }

    void aRefusedChoiceLeavesThePreview() {
        Driver user;
        QVERIFY(user.open(samplePath("sheets.xlsx")));
        user.press("Ctrl+I");
        const auto canOpen = [&] { return user.find("Open").isEnabled(); };
        QVERIFY(eventually(canOpen));
        user.choose("Sheet", "commas, mixed");
        QVERIFY(eventually(canOpen));
        user.choose("Sheet", "formulas");
        QVERIFY(eventually([&] { return !user.only<ImportDialog>().busy(); }));
        VERIFY_CONTAINS(user.find<QLabel>("Refusal").text(), "cell B2");
        QCOMPARE(user.find<QTableView>("First rows").model()->columnCount(), 6);
        QVERIFY(!canOpen());
        user.choose("Sheet", "texts");
        QVERIFY(eventually(canOpen));
        QTest::keyClicks(&user.find<QLineEdit>("Skip lines"), "x");
        VERIFY_CONTAINS(user.find<QLabel>("Refusal").text(), "whole number");
        QVERIFY(!canOpen());
    }

    void textStaysTextAndTheInputStays() {
        const std::string table = "a,b,<i>kind</i>\n1,2,<b>x&y</b>\n3,1,<b>x&y</b>\n4,5,z\n2,2,z\n";
        const std::string path = scratchFile("markup.csv", table);
        Driver user;
        QVERIFY(user.open(path) && user.settle());
        QCOMPARE(user.find<QTreeWidget>("Legend").topLevelItem(0)->text(0), "<b>x&y</b>");
        VERIFY_CONTAINS(user.find<QTreeWidget>("Legend").topLevelItem(0)->toolTip(0), "&lt;b&gt;");
        user.press("Ctrl+E");
        VERIFY_CONTAINS(qtText(user.exportPicture("markup.svg")), "&lt;b&gt;x&amp;y");
        QFile::link(qtText(path), qtText(scratchPath("link.csv")));
        Exporter exporter(*user.window, user.session());
        exporter.write(qtText(scratchPath("link.csv")), [](const Progress&) { return "lost"; });
        QVERIFY(eventually([&] { return user.error().contains("is an input"); }));
        QCOMPARE(contentsOf(path), table);
    }

    void theLineOverTheMapSaysThatTheTableIsTurned() {
        Driver user;
        QVERIFY(user.open(scratchFile("wide.csv", "name,a,b,c,d\nx,1,2,3,9\ny,4,5,6.5,1\nz,0,2,2,7\n")));
        QVERIFY(user.find("3 rows as points · 4 features").isVisible());
        user.trigger("Import Preview");
        QVERIFY(eventually([&] { return user.find("Open").isEnabled(); }));
        user.choose("Transpose", "yes");
        QVERIFY(eventually([&] { return user.find("Open").isEnabled(); }));
        user.click("Open");
        QVERIFY(eventually([&] { return user.present().data->points() == 4; }));
        VERIFY_CONTAINS(user.only<ReadingBar>().accessibleName(), "from the file's columns · 3 features");
    }

    void aMapFromTheFileCanBePinned() {
        Driver user;
        QVERIFY(user.open(samplePath("lzf.h5ad")) && user.settle());
        user.choose("Color by", "99"); // a gene, though the features are X_pca
        QVERIFY(eventually([&] { return user.map().scene().coloring->title == "99"; }));
        user.trigger("X_umap");
        QCOMPARE(user.session().snapshot(Side::Pin)->layout->at(5), (Vector3{2.5, 2.5, 0}));
        QVERIFY(eventually([&] { return user.only<MapArea>().figure().scenes.size() == 2; }));
    }
};

QTEST_MAIN(ImportTest)
#include "import_test.moc"
