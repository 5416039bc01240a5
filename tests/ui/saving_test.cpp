#include "tests/support/driver.h"

using namespace driftmap;

class SavingTest : public QObject {
    Q_OBJECT
    std::string table_ = scratchFile("table.csv", blobsCsv(200, 5, 3));
    std::string saved_ = scratchPath("work.driftmap");

private slots:
    void aMapReopensToTheSamePictureAndGoesOn() {
        QImage picture;
        Layout uninterrupted;
        {
            Driver user;
            QVERIFY(user.open(table_));
            user.choose("Preset", "GDR");
            user.press("P");
            QVERIFY(eventually([&] { return user.run().epoch() > 30; }));
            user.press("Space");
            user.press("K");
            user.press("Ctrl+3");
            user.type("Search", "blob 2");
            QVERIFY(user.reaches(Activity::Paused) &&
                    eventually([&] { return user.map().scene().look.selection && user.map().settled(); }));
            user.map().zoom(1.5, {100, 100});
            user.map().setFocus();
            user.press("Ctrl+S");
            QVERIFY(!user.exportTo("work.driftmap").empty());
            QVERIFY(eventually([&] { return user.window->diagnostics().idle() && user.map().settled(); }));
            picture = user.map().grab().toImage();
            user.press("Space");
            QVERIFY(user.settle());
            uninterrupted = user.run().layout();
        }
        Driver user;
        QVERIFY(user.open(saved_));
        QVERIFY(user.find("Pinned map").isVisible());
        QCOMPARE(user.find<QComboBox>("Preset").currentText(), "GDR");
        QVERIFY(eventually([&] { return user.map().grab().toImage() == picture; }));
        user.press("Space");
        QVERIFY(user.settle() && user.run().layout() == uninterrupted);
    }

    void movedDataIsAskedFor() {
        const std::string data = scratchFile("moving.csv", contentsOf(table_));
        QCOMPARE(runProgram({"embed", data, "--save", saved_, "--stop", "50"}).status, 0);
        QVERIFY(QFile::rename(qtText(data), qtText(scratchPath("moved.csv"))));
        Driver user;
        user.drop(saved_);
        QVERIFY(eventually([&] { return user.error().contains("no longer there") && user.map().scene().layout; }));
        QCOMPARE(user.find<QTreeWidget>("Legend").topLevelItemCount(), 3);
        user.click("Locate Data…");
        user.answerFileDialog(scratchFile("other.csv", blobsCsv(200, 4, 3)));
        QVERIFY(eventually([&] { return user.error().contains("is not the data"); }));
        user.click("Locate Data…");
        user.answerFileDialog(scratchPath("moved.csv"));
        QVERIFY(user.reaches(Activity::Paused) && user.error().isEmpty());
        QCOMPARE(user.run().epoch(), 50);
    }

    void theCommandLineSavesAndContinues() {
        const auto coordinates = [](std::vector<std::string> arguments) {
            arguments.insert(arguments.begin(), {"embed", "-o", scratchPath("out.csv")});
            return runProgram(arguments).status == 0 ? contentsOf(scratchPath("out.csv"))
                                                     : "failed: " + arguments.back();
        };
        const std::string stopped =
            coordinates({table_, "--preset", "tsne", "--at", "400:init=pca", "--stop", "90", "--save", saved_});
        QCOMPARE(coordinates({saved_}), stopped);
        QCOMPARE(coordinates({saved_, "--continue"}),
                 coordinates({table_, "--preset", "tsne", "--at", "400:init=pca"}));
        QCOMPARE(runProgram({"embed", saved_, "-o", table_}).status, 1);
        QCOMPARE(runProgram({"embed", saved_, "-o", scratchPath("out.csv"), "--seed", "2"}).status, 2);
    }

    void aFailedOrKilledSaveLeavesTheEarlierFile() {
        scratchFile("work.driftmap", "earlier");
        const QString save = "\"$DRIFTMAP\" embed " + qtText(table_) + " --save " + qtText(saved_) + " 2>/dev/null";
        QCOMPARE(QProcess::execute("sh", {"-c", "ulimit -f 2; " + save}), 1); // fails partway, as on a full disk
        QCOMPARE(contentsOf(saved_), "earlier");

        QProcess process;
        process.start(qEnvironmentVariable("DRIFTMAP"),
                      {"embed", qtText(table_), "--epochs", "900000", "--save", qtText(saved_)});
        process.setReadChannel(QProcess::StandardError);
        QVERIFY(process.waitForReadyRead()); // by now its output is open
        process.kill();
        process.waitForFinished();
        QCOMPARE(contentsOf(saved_), "earlier");
    }

    void aSaveSaysSoIfItsMapHasGivenWayToOneThatHasNotBegun() {
        Driver user;
        QVERIFY(user.open(table_));
        user.trigger("Save Map As");
        std::optional<QString> said;
        connect(&user.session(), &Session::opened, this, [&] {
            user.session().advance([](Map& map) { map.run.reset(); }); // however quick its worker has been
            user.answerFileDialog(scratchPath("early.driftmap"));
            said = user.error();
        });
        user.window->loader().open({table_});
        QVERIFY(eventually([&] { return said.has_value(); }) && user.settle());
        VERIFY_CONTAINS(said.value(), "Nothing was saved");
        QVERIFY(!QFile::exists(qtText(scratchPath("early.driftmap"))));
    }

    void openingAnotherFileAsksAboutUnsavedWork() {
        Driver user;
        QSettings().setValue("ask-after-seconds", 0);
        QVERIFY(user.open(table_) && user.settle());
        const auto first = user.present().data;
        for (const auto answer : {QMessageBox::Cancel, QMessageBox::Discard}) {
            user.trigger("Open");
            user.answerFileDialog(table_);
            QTest::mouseClick(user.only<QMessageBox>().button(answer), Qt::LeftButton);
            QVERIFY(user.settle());
            QCOMPARE(user.present().data == first, answer == QMessageBox::Cancel);
        }
    }

    void aSettledMapGoesOnWhenItIsReopenedAndFlipped() {
        const std::string settled = scratchPath("settled.driftmap");
        QCOMPARE(runProgram({"embed", table_, "--save", settled}).status, 0);
        Driver user;
        QVERIFY(user.open(settled));
        const int end = user.run().epoch();
        QTest::keyClick(&user.find("Timeline"), Qt::Key_Home); // its past was not saved
        QVERIFY(!user.session().scrubbed());
        user.press("N");
        QVERIFY(user.settle() && user.run().epoch() > end);
    }

    void closingAsksAboutUnsavedWorkAndRemembersTheLayout() {
        {
            Driver user;
            QSettings().setValue("ask-after-seconds", 0);
            QVERIFY(user.open(table_) && user.settle());
            user.click("Numbers");
            user.press("Ctrl+Q");
            QTest::mouseClick(user.only<QMessageBox>().button(QMessageBox::Cancel), Qt::LeftButton);
            QVERIFY(user.window->isVisible());
            user.press("Ctrl+Q");
            QTest::mouseClick(user.only<QMessageBox>().button(QMessageBox::Save), Qt::LeftButton);
            QVERIFY(!user.exportTo("work.driftmap").empty());
            QVERIFY(eventually([&] { return !user.window->isVisible(); }));
        }
        Driver user(false);
        QSettings().setValue("ask-after-seconds", 0);
        QVERIFY(user.open(saved_));
        QVERIFY(user.find("Metric").isVisible());
        QVERIFY(user.window->close()); // nothing is unsaved
    }

    void aPinOfTheFilesFlatMapIsSavedWithAMapInSpace() {
        Layout pinned;
        {
            Driver user;
            QVERIFY(user.open(samplePath("lzf.h5ad")));
            user.session().change("dimensions", "3");
            QVERIFY(user.settle());
            user.trigger("X_umap");
            pinned = *user.session().snapshot(Side::Pin)->layout;
            user.press("Ctrl+S");
            QVERIFY(!user.exportTo("pinned.driftmap").empty());
        }
        Driver user;
        QVERIFY(user.open(scratchPath("pinned.driftmap")) && user.settle());
        QCOMPARE(user.run().layout().dimensions(), 3);
        QVERIFY(pinned.dimensions() == 2 && *user.session().snapshot(Side::Pin)->layout == pinned);
    }

    void aLostPartIsNamedAndItsFileIsNotReplacedUnasked() {
        QCOMPARE(runProgram({"embed", table_, "--save", saved_, "--stop", "5"}).status, 0);
        Map map = readSavedMap(saved_);
        map.pin = std::make_shared<Snapshot>(Snapshot{-1, map.layout, nullptr, map.settings});
        scratchFile("work.driftmap", encodeSavedMap(map, saved_));
        const Outcome outcome = runProgram({"embed", saved_, "-o", "-"});
        QCOMPARE(outcome.status, 0);
        VERIFY_CONTAINS(outcome.errors, "pin could not be read");
        Driver user;
        user.drop(saved_);
        QVERIFY(user.reaches(Activity::Paused));
        VERIFY_CONTAINS(user.error(), "pin could not be read");
        user.press("Ctrl+S");
        user.only<QFileDialog>().reject();
    }

    void labelsMadeWhileAnotherFileLoadsAreAskedAbout() {
        Driver user;
        QVERIFY(user.open(table_));
        user.window->loader().open({scratchFile("next.csv", blobsCsv(90, 4, 3))});
        user.relabel([](Labeling& labels) { labels.assign(allIndices(3), {"late"}); });
        QVERIFY(eventually([&] { return user.caughtUp(); }));
        QCOMPARE(user.present().data->points(), 200U);
        QTest::mouseClick(user.only<QMessageBox>().button(QMessageBox::Save), Qt::LeftButton);
        QVERIFY(!user.exportTo("late.driftmap").empty());
        QVERIFY(eventually([&] { return user.present().data->points() == 90; }));
        QCOMPARE(readSavedMap(scratchPath("late.driftmap")).labels->nameOfRow(2), "late");
    }

    void deletingTheLastLabelIsUnsavedWork() {
        Driver user;
        QVERIFY(user.open(table_));
        user.relabel([](Labeling& labels) { labels.assign(allIndices(3), {"only"}); });
        user.press("Ctrl+S");
        QVERIFY(!user.exportTo("only.driftmap").empty());
        QVERIFY(eventually([&] { return user.window->windowTitle().startsWith("only.driftmap"); }));
        user.relabel([](Labeling& labels) { labels.remove(0); });
        QVERIFY(!user.window->close());
        user.only<QMessageBox>().reject();
        user.trigger("Undo Change");
        QVERIFY(user.window->close());
    }

    void aJobThatNobodyListensToFailsAloud() {
        const Driver user;
        Job job;
        job.start(
            [](const Progress&) -> int {
                throw InputError("It broke.", {{"missing", "drop-rows", "helps"}});
            },
            [](int) {});
        QVERIFY(eventually([&] { return !user.error().isEmpty(); }));
        QCOMPARE(user.error(), "It broke. Setting “Missing cells” to drop-rows in the import preview helps.");
    }
};

QTEST_MAIN(SavingTest)
#include "saving_test.moc"
