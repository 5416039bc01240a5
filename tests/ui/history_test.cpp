// All that a user does can be undone, counts as unsaved, and is in the recovery copy.
#include "engine/formats/stream/output_file.h"
#include "engine/map/exports/coordinates.h"
#include "tests/support/driver.h"
#include "ui/files/import_dialog.h"

#include <QColorDialog>
#include <QDir>
#include <QInputDialog>
#include <QStandardPaths>
#include <fmt/format.h>

using namespace driftmap;

namespace {

/// As it would be saved, without what is computed from it or is only where the user looks.
Map essenceOf(Map map) {
    map.findings = {{.resolution = map.findings.basis.resolution}};
    map.view.camera.reset();
    map.view.selection.reset();
    map.view.selectedClass.reset();
    map.wider = map.wider ? std::make_shared<Map>(essenceOf(*map.wider)) : nullptr;
    return map;
}

std::string bytesOf(const Map& map) {
    return encodeSavedMap(essenceOf(map), scratchPath("compared.driftmap"));
}

/// Empty if there is none.
std::string recoveryCopy() {
    const QDir folder(QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation) + "/recovery");
    return folder.entryInfoList({"*.driftmap"}).value(0).filePath().toStdString();
}

bool isInRecoveryCopy(const std::string& bytes) {
    return eventually([&] { return !recoveryCopy().empty() && bytesOf(readSavedMap(recoveryCopy())) == bytes; });
}

void typeName(Driver& user, const QString& name) {
    user.only<QInputDialog>().setTextValue(name);
    user.only<QInputDialog>().accept();
}

void label(Driver& user, std::size_t from, std::size_t to, const QString& name) {
    std::vector<bool> chosen(user.present().data->points());
    std::fill(chosen.begin() + std::ptrdiff_t(from), chosen.begin() + std::ptrdiff_t(to), true);
    user.window->appearance().set(&Look::selection, Selection::of(chosen));
    user.trigger("Name These Points");
    typeName(user, name);
}

} // namespace

class HistoryTest : public QObject {
    Q_OBJECT
    std::string table_ = scratchFile("table.csv", blobsCsv(120, 6, 3));

    void editAtRandom(Driver& user, Random& random, int step) {
        Session& session = user.session();
        Appearance& appearance = user.window->appearance();
        Loader& loader = user.window->loader();
        const Map& map = user.present();
        const std::size_t points = map.data->points();
        ImportOptions options = map.data->options;
        switch (random.below(13)) {
        case 0:
            return label(user, random.below(5), 5 + random.below(points - 5), QString::number(step));
        case 1:
            return appearance.colorBy(appearance.colorChoice().column == "v1" ? ValueKey{ValueKey::Clusters}
                                                                              : ValueKey{ValueKey::Column, "v1"});
        case 2:
            return appearance.restyle([step](ColorStyle& style) { style.high = step; });
        case 3:
            return appearance.set(&Look::arrows, !appearance.look().arrows);
        case 4:
            return user.trigger("Pin");
        case 5:
            return session.edit([step](Map& edited) { edited.setResolution(2 + step); });
        case 6:
            return session.change("normalize", map.settings.normalize > 0 ? "off" : "on");
        case 7:
            return session.change("column-weight", fmt::format("v2={}", 2 + step));
        case 8:
            return session.restart();
        case 9:
            return user.trigger("Compare");
        case 10:
            return map.wider ? loader.widen() : loader.narrow(allIndices(points / 2));
        case 11:
            options.scale = options.scale == Scale::Standard ? Scale::None : Scale::Standard;
            return loader.reread(options);
        default:
            scratchFile("storm.csv", blobsCsv(130 + std::size_t(step), 6, 3));
            return loader.refresh();
        }
    }

private slots:
    void aStormOfEditsIsUndoneAndRedone_data() {
        QTest::addColumn<int>("seed");
        for (int seed = 0; seed < std::max(2, qEnvironmentVariableIntValue("DRIFTMAP_STORMS")); ++seed)
            QTest::addRow("%d", seed) << seed;
    }

    void aStormOfEditsIsUndoneAndRedone() {
        QFETCH(int, seed);
        Random random{std::uint64_t(seed)};
        Driver user;
        QVERIFY(user.open(scratchFile("storm.csv", contentsOf(table_))) && user.settle());
        std::vector<std::string> maps{bytesOf(user.present())};
        for (int step = 0; step < 40; ++step) { // of which more edit the run than the history keeps alive
            editAtRandom(user, random, step);
            QVERIFY(user.reaches(Activity::Finished));
            maps.push_back(bytesOf(user.present()));
            QVERIFY(user.window->isWindowModified());
            QVERIFY(bytesOf(reopened(user.present())) == maps.back());
            QVERIFY(step % 8 != 0 || isInRecoveryCopy(maps.back()));
        }
        for (std::size_t step = maps.size() - 1; step-- > 0;) {
            user.trigger("Undo Change");
            QVERIFY2(user.reaches(Activity::Finished) && bytesOf(user.present()) == maps[step],
                     qPrintable(QString::number(step)));
            QVERIFY(step % 16 != 1 || isInRecoveryCopy(maps[step]));
        }
        QVERIFY(!user.session().history().canUndo() && !user.window->isWindowModified());
        for (std::size_t step = 1; step < maps.size(); ++step) {
            user.trigger("Redo Change");
            QVERIFY2(user.reaches(Activity::Finished) && bytesOf(user.present()) == maps[step],
                     qPrintable(QString::number(step)));
        }

        QVERIFY(isInRecoveryCopy(maps.back()));
        const std::string path = recoveryCopy();
        const std::string bytes = contentsOf(path);
        user.window.reset();
        writeFile(path, bytes); // as a crash would have left it
        Driver next;
        QVERIFY(eventually([&] { return next.window->findChild<QMessageBox*>() != nullptr; }));
        next.answer(QMessageBox::Open);
        QVERIFY(next.reaches(Activity::Finished) && bytesOf(next.present()) == maps.back() &&
                next.window->isWindowModified());
    }

    void untickedColumnsAndAPinAreUnsavedWork() {
        const std::string saved = scratchPath("plain.driftmap");
        QCOMPARE(runProgram({"embed", table_, "--save", saved}).status, 0);
        Driver user;
        QVERIFY(user.open(saved) && user.settle() && !user.window->isWindowModified());
        user.session().change("column-weight", "v1=0,v2=0,v3=0");
        QVERIFY(user.settle());
        user.press("P");
        QVERIFY(user.window->isWindowModified() && isInRecoveryCopy(bytesOf(user.present())));
        QVERIFY(!user.window->close());
        user.answer(QMessageBox::Save);
        QVERIFY(eventually([&] { return !user.window->isVisible(); }));
        QVERIFY(readSavedMap(saved).pin && readSavedMap(saved).settings.columnWeights.size() == 3);
    }

    void transposingAndImportOptionsKeepTheWork() {
        Driver user;
        QVERIFY(user.open(table_) && user.settle());
        label(user, 0, 7, "mine");
        const std::string before = bytesOf(user.present());
        user.trigger("Import Preview");
        QVERIFY(eventually([&] { return user.find("Open").isEnabled(); }));
        user.choose("Transpose", "yes");
        QVERIFY(eventually([&] { return user.find("Open").isEnabled(); }));
        user.click("Open");
        QVERIFY(user.settle() && user.present().data->points() == 6);
        user.trigger("Undo Change");
        QVERIFY(user.settle() && bytesOf(user.present()) == before);

        user.press("N");
        user.trigger("Import Preview");
        QVERIFY(eventually([&] { return user.find("Open").isEnabled(); }));
        user.choose("Scale", "standard");
        QVERIFY(eventually([&] { return user.find("Open").isEnabled(); }));
        user.click("Open");
        QVERIFY(user.settle() && user.run().data().standardized && user.run().settings().normalize == 1);
        QCOMPARE(user.present().labels->nameOfRow(6), "mine");
        user.trigger("Undo Change");
        QVERIFY(user.settle() && !user.run().data().standardized);
    }

    void restartAndBackAreStepsOfTheirOwn() {
        Driver user;
        QVERIFY(user.open(table_) && user.settle());
        user.press("N");
        QVERIFY(user.settle());
        const Layout flipped = user.run().layout();
        user.press("R");
        QVERIFY(user.settle() && user.run().layout() != flipped);
        user.press("Ctrl+Z");
        QVERIFY(user.settle() && user.run().layout() == flipped);

        user.window->loader().narrow(allIndices(50));
        QVERIFY(user.settle());
        const Layout selection = user.run().layout();
        user.trigger("Back to the Wider Map");
        user.press("Ctrl+Z");
        QVERIFY(user.settle() && user.run().layout() == selection);
        user.press("Ctrl+Z");
        user.press("Ctrl+Z");
        QVERIFY(user.settle() && user.present().data->points() == 120 && user.run().settings().normalize == 0);
    }

    void undoingALabelLeavesTheRunWhereItIs() {
        Driver user;
        QVERIFY(user.open(table_));
        label(user, 0, 7, "early");
        QVERIFY(user.settle());
        const int end = user.run().epoch();
        user.trigger("Undo Change");
        QVERIFY(!user.present().labels && user.run().epoch() == end);
    }

    void aNewLabelSaysWhatItTakes() {
        Driver user;
        QVERIFY(user.open(table_) && user.settle());
        label(user, 0, 10, "first");
        label(user, 10, 20, "second");
        QCOMPARE(user.error(), "");
        label(user, 7, 12, "third");
        QCOMPARE(user.error(), R"("third" has taken 3 points from "first" and 2 from "second".)");
    }

    void aClustersNameIsExportedAndItsColorStays() {
        Driver user;
        Appearance& appearance = user.window->appearance();
        QVERIFY(user.open(table_) && user.settle());
        user.choose("Color by", "Clusters");
        QVERIFY(eventually(
            [&] { return appearance.annotations().clusters && appearance.coloring()->title == "Leiden clusters"; }));
        appearance.selectClass(0);
        user.trigger("Recolor Class");
        user.only<QColorDialog>().setCurrentColor(QColor(0x123456));
        user.only<QColorDialog>().accept();
        QVERIFY(eventually([&] { return appearance.coloring()->classColors[0] == 0xFF123456; }));
        appearance.selectClass(0);
        user.trigger("Rename Class");
        typeName(user, "Comets");
        QVERIFY(eventually([&] { return appearance.coloring()->className(0) == "1 · Comets"; }));
        QCOMPARE(appearance.coloring()->classColors[0], 0xFF123456);
        user.trigger("Coordinates");
        VERIFY_CONTAINS(qtText(user.exportTo("named.csv")), ",Comets\n");
    }

    void addedRowsOutlastASaveWithoutTheData() {
        const std::string data = scratchFile("fleeting.csv", contentsOf(table_));
        const std::string added = scratchFile("added.csv", blobsCsv(9, 6, 3));
        {
            Driver user;
            QVERIFY(user.open(data) && user.settle());
            user.trigger("Add Rows");
            user.answerFileDialog(added);
            QVERIFY(eventually([&] { return user.map().scene().look.added != nullptr; }) &&
                    user.window->isWindowModified());
            user.trigger("Save Map");
            user.exportTo("added.driftmap");
        }
        QVERIFY(QFile::remove(qtText(data)));
        Driver user;
        user.drop(scratchPath("added.driftmap"));
        QVERIFY(eventually([&] { return user.error().contains("no longer there"); }));
        user.trigger("Save Map As");
        user.answerFileDialog(scratchPath("again.driftmap"));
        QVERIFY(eventually([&] { return QFile::exists(qtText(scratchPath("again.driftmap"))); }));
        QCOMPARE(readSavedMap(scratchPath("again.driftmap")).view.addedRows, added);
    }

    void changedDataIsOfferedAndCanBeTakenBack() {
        const std::string data = scratchFile("weekly.csv", contentsOf(table_));
        const std::string saved = scratchPath("weekly.driftmap");
        QCOMPARE(runProgram({"embed", data, "--save", saved}).status, 0);
        scratchFile("weekly.csv", blobsCsv(125, 6, 3));
        VERIFY_CONTAINS(runProgram({"embed", saved, "--continue", "-o", "-"}).errors, "--refresh");
        const Outcome refreshed = runProgram({"embed", saved, "--refresh", "-o", "-"});
        VERIFY_CONTAINS(refreshed.errors, "5 new, 0 changed and 0 missing rows");

        Driver user;
        user.drop(saved);
        QVERIFY(eventually([&] { return user.error().contains("has changed"); }));
        user.relabel([](Labeling& labels) { labels.assign(allIndices(3), {"meanwhile"}); });
        user.click("Go On With It");
        QVERIFY(user.settle());
        VERIFY_CONTAINS(user.error(), "5 new, 0 changed and 0 missing rows");
        QCOMPARE(qtText(coordinatesCsv(*user.present().data, user.run().layout())), refreshed.output);
        QCOMPARE(user.present().labels->nameOfRow(2), "meanwhile");
        user.trigger("Undo Change");
        QVERIFY(user.present().isDetached() && user.present().data->points() == 120);
    }
};

QTEST_MAIN(HistoryTest)
#include "history_test.moc"
