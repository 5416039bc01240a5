#include "tests/support/driver.h"

using namespace driftmap;

class SettingsTest : public QObject {
    Q_OBJECT
    std::string table_ = scratchFile("table.csv", blobsCsv(150, 5, 3));

private slots:
    void presetsMoveTheSwitchesAndSwitchesModifyThePreset() {
        Driver user;
        QVERIFY(user.open(table_));
        user.click("Other differences");
        user.click("Numbers");
        QVERIFY(!user.find("Perplexity").isEnabled());
        VERIFY_CONTAINS(user.find("Perplexity").toolTip(), "affinity is gaussian");
        user.choose("Preset", "tsne");
        for (const Setting& setting : settingsTable()) {
            if (setting.section != Section::Difference || setting.name == "normalize")
                continue;
            const auto& button = user.find<QAbstractButton>(qtText(setting.title) + ": " + qtText(setting.tsne));
            QVERIFY(button.isChecked() && button.x() == 0);
        }
        user.click("Symmetrize: fuzzy");
        user.type("Perplexity", "12");
        QCOMPARE(user.find<QComboBox>("Preset").currentText(), "tsne (modified)");
        QVERIFY(!user.find("Perplexity").hasFocus());
        QWheelEvent notch({}, {}, {}, {0, -120}, {}, {}, Qt::NoScrollPhase, false);
        QCoreApplication::sendEvent(&user.find("Preset"), &notch);
        user.type("Theta", "wide");
        VERIFY_CONTAINS(user.error(), "theta must be");
        QVERIFY(user.settle());
        QVERIFY(user.run().settings() == settingsOf("preset=tsne symmetrize=fuzzy perplexity=12"));
    }

    void clickingAnAblationsMapAdoptsItsSettings() {
        Driver user;
        QVERIFY(user.open(table_) && user.settle());
        user.press("Ctrl+D");
        QVERIFY(eventually(
            [&] { return user.find("exaggeration = 12").isEnabled() && user.find("Export Table…").isEnabled(); }));
        user.click("Export Table…");
        const QString exported = qtText(user.exportTo("table-ablation.csv"));
        QCOMPARE(exported.count('\n'), 16);
        user.click("affinity = gaussian");
        QVERIFY(user.settle());
        QVERIFY(user.run().firstSettings() == settingsOf("affinity=gaussian"));

        QCOMPARE(runProgram({"ablate", table_, "-o", scratchPath("new/folder")}).status, 0);
        const QString written = qtText(contentsOf(scratchPath("new/folder/ablation.csv")));
        QCOMPARE(written.section('\n', 2, 2).section(',', 0, 6), exported.section('\n', 2, 2).section(',', 0, 6));
        QVERIFY(!QImage(qtText(scratchPath("new/folder/ablation.png"))).isNull());
    }
};

QTEST_MAIN(SettingsTest)
#include "settings_test.moc"
