#include "tests/support/driver.h"
#include "ui/panels/difference_row.h"
#include "ui/panels/ruin_banner.h"

#include <QMenu>

using namespace driftmap;

class SettingsTest : public QObject {
    Q_OBJECT
    std::string table_ = scratchFile("table.csv", blobsCsv(150, 5, 3));

private slots:
    void aRuinedMapSaysSoUntilItIsMended() {
        Driver user;
        QVERIFY(user.open(table_) && user.settle());
        user.session().change("repulsion-weight", "0.000001");
        QVERIFY(user.settle());
        VERIFY_CONTAINS(user.only<RuinBanner>().message(), "The map has");
        RuinBanner& banner = user.only<RuinBanner>();
        user.click("Set Repulsion weight to auto");
        QVERIFY(user.settle());
        QVERIFY(banner.isHidden() && !user.run().ruin());
    }

    void presetsMoveTheSwitchesAndSwitchesModifyThePreset() {
        Driver user;
        QVERIFY(user.open(table_));

        user.click("Numbers");
        QVERIFY(!user.find("Theta").isEnabled());
        VERIFY_CONTAINS(user.find("Theta").toolTip(), "repulsion is barnes-hut");
        user.choose("Preset", "Classic t-SNE");
        for (const Setting& setting : settingsTable()) {
            if (setting.section != Section::Difference || setting.name == "normalize")
                continue;
            const auto& row = user.find<DifferenceRow>(qtText(setting.title));
            QVERIFY(row.choice() == qtText(setting.tsne) && row.owner() == "t-SNE");
        }
        user.choose("Symmetrize", "fuzzy, as in UMAP");
        user.type("Perplexity", "12");
        QCOMPARE(user.find<QComboBox>("Preset").currentText(), "Classic t-SNE (modified)");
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

    void everyDifferenceIsInViewFromTheStart() {
        Driver user;
        user.window->resize(1366, 700);
        QVERIFY(user.open(table_));
        const auto isWhollyShown = [](const QWidget& widget) {
            return widget.visibleRegion() == QRegion(widget.rect());
        };
        for (const Setting& setting : settingsTable())
            if (setting.section == Section::Difference)
                QVERIFY2(isWhollyShown(user.find(qtText(setting.title))), setting.name.data());
        for (const char* name : {"Forces", "Export", "Numbers", "Explanation"})
            QVERIFY2(isWhollyShown(user.find(name)), name);
        const auto& amplify = user.find<DifferenceRow>("Amplify");
        QVERIFY(amplify.choice() == "annealed" && amplify.owner() == "Driftmap");
        QCOMPARE_LE(user.window->minimumSizeHint().width(), 960); // 1080p at a scale of 2
        QCOMPARE_LE(user.window->minimumSizeHint().height(), 500);

        for (const QWidget* widget : user.window->findChildren<QWidget*>()) {
            const bool control = qobject_cast<const QAbstractButton*>(widget) ||
                                 qobject_cast<const QAbstractSlider*>(widget) ||
                                 qobject_cast<const QComboBox*>(widget) || qobject_cast<const QLineEdit*>(widget);
            // Tab reaches one button of a group, and the arrows the others.
            const auto* button = qobject_cast<const QAbstractButton*>(widget);
            const auto isStop = [](const QWidget* part) { return (part->focusPolicy() & Qt::TabFocus) != 0; };
            const bool reached =
                button && button->group() ? std::ranges::any_of(button->group()->buttons(), isStop) : isStop(widget);
            if (control && widget->isVisible() && !qobject_cast<const QScrollBar*>(widget) &&
                !widget->objectName().startsWith("qt_"))
                QVERIFY2(!widget->accessibleName().isEmpty() && reached,
                         qPrintable(widget->metaObject()->className() + (" " + widget->accessibleName()) + " in " +
                                    widget->parent()->metaObject()->className()));
        }
    }

    void aChangeSaysWhatItDidAndCanBeUndone() {
        Driver user;
        QVERIFY(user.open(table_) && user.settle());
        const Layout before = user.run().layout();
        user.click("Numbers");
        QTest::keyClick(&user.find("Neighbors slider"), Qt::Key_PageUp);
        QVERIFY(user.settle());
        QCOMPARE_GT(user.run().settings().neighbors, 25);
        const Layout after = user.run().layout();
        VERIFY_CONTAINS(user.find<QLabel>("Explanation").text(), "moved the points by");
        VERIFY_CONTAINS(user.find<QLabel>("Explanation").text(), "Recall");
        user.press("Ctrl+Z");
        QVERIFY(user.settle() && user.run().layout() == before && user.run().log().empty());
        QCOMPARE(user.find<QLineEdit>("Neighbors").text(), "15");
        user.press("Ctrl+Shift+Z");
        QVERIFY(user.settle() && user.run().layout() == after);
    }

    void aHiddenPanelStaysHidden() {
        {
            Driver user;
            QVERIFY(user.open(table_));
            user.press("F9");
        }
        Driver user(false);
        QVERIFY(user.open(table_) && user.find("Preset").isVisible());
        QVERIFY_THROWS_EXCEPTION(std::runtime_error, user.find("Legend"));
    }

    void theDeviceMenuMovesARunBetweenDevices() {
        if (sanitized)
            QSKIP("PoCL's compiler does not bear the sanitizers");
        Driver driver;
        QVERIFY(driver.open(scratchFile("devices.csv", blobsCsv(150, 4, 3))));
        auto* menu = driver.window->findChild<QMenu*>("Device");
        emit menu->aboutToShow();
        QVERIFY(eventually([&] { return menu->actions().size() > 1; }));
        menu->actions()[1]->trigger();
        driver.press("N");
        QVERIFY(driver.settle());
        QVERIFY(driver.run().backend().description().starts_with("opencl"));
        QCOMPARE_GT(purity(driver.run().layout(), 3), 0.97);
    }
};

QTEST_MAIN(SettingsTest)
#include "settings_test.moc"
