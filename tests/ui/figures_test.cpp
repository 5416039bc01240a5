#include "engine/embedding/settings/rules.h"
#include "engine/embedding/settings/table.h"
#include "engine/map/exports/ablation.h"
#include "tests/support/driver.h"
#include "ui/draw/color_bar.h"
#include "ui/draw/points.h"

using namespace driftmap;

namespace {

/// In points, by an SVG's own width.
double smallestType(const QString& svg) {
    const QRegularExpressionMatch sheet =
        QRegularExpression(R"re(width="([0-9.]+)mm".*\s*viewBox="0 0 ([0-9]+))re").match(svg);
    double least = INFINITY;
    for (const auto& text :
         QRegularExpression(R"re(transform="matrix\(([0-9.]+)[^>]*>\s*<text[^>]*font-size="([0-9.]+)")re")
             .globalMatch(svg))
        least = std::min(least, text.captured(1).toDouble() * text.captured(2).toDouble());
    return least * sheet.captured(1).toDouble() / 25.4 * 72 / sheet.captured(2).toDouble();
}

void clickInLegend(Driver& user, int row) {
    auto& legend = user.find<QTreeWidget>("Legend");
    QTest::mouseClick(legend.viewport(), Qt::LeftButton, {}, legend.visualItemRect(legend.topLevelItem(row)).center());
}

void answer(Driver& user, const char* text) {
    user.only<QInputDialog>().setTextValue(text);
    user.only<QInputDialog>().accept();
}

} // namespace

class FiguresTest : public QObject {
    Q_OBJECT
    std::string table_ = scratchFile("table.csv", blobsCsv(240, 5, 3));

    QString imageWith(std::vector<std::string> options, const std::string& input = {}) {
        options.insert(options.begin(), {"embed", input.empty() ? table_ : input, "--image", scratchPath("made.svg")});
        const Outcome outcome = runProgram(options);
        return outcome.status == 0 ? qtText(contentsOf(scratchPath("made.svg"))) : outcome.errors;
    }

private slots:
    void sizesAreTrueAndTypeIsLegible() {
        for (const auto& [size, millimeters] :
             {std::pair("180x120mm", "180"), std::pair("88mm", "88"), std::pair("5x4in", "127")}) {
            const QString svg = imageWith({"--image-size", size, "--color", "kind,v1,v2"});
            VERIFY_NEAR(svg.section("width=\"", 1).section("mm", 0, 0).toDouble(), QString(millimeters).toDouble(),
                        0.05);
            QVERIFY2(smallestType(svg) >= 6 && smallestType(svg) <= 7.01,
                     qPrintable(QString::number(smallestType(svg))));
        }
        VERIFY_NEAR(smallestType(imageWith({"--font-size", "10"})), 10, 0.05);
        VERIFY_CONTAINS(imageWith({"--image-size", "640x480"}), R"(viewBox="0 0 640 480")");
        VERIFY_CONTAINS(imageWith({"--image-size", "18cm"}), "is written as 180x120mm");
        VERIFY_CONTAINS(imageWith({"--color", "v9"}), "no column or gene \"v9\"");
    }

    void theFrameFitsTheMap() {
        Layout wide = scatter(300, 2, 1);
        std::for_each(wide.axis(0), wide.axis(1), [](float& x) { x *= 4; });
        const QSize pixels = Figure{{sceneOf(blobs(300, 2, 3), std::make_shared<Layout>(wide))}}.picture().pixels;
        QVERIFY(pixels.width() == 4252 && pixels.height() < 0.45 * pixels.width());
    }

    void aClippedScaleSaysSoAndFarValuesStandOut() {
        const auto data = blobs(10'000, 2, 1);
        PointValues values;
        for (std::size_t i = 0; i < 10'000; ++i)
            values.numbers.push_back(i < 50 ? 95 : double(i % 500) / 100);
        const Coloring coloring(*data, values);
        QVERIFY(coloring.scale.value().highText().starts_with("≥ 4.9"));
        QVERIFY(coloring.colors[0] != coloring.colors[499] && coloring.layers[0] > coloring.layers[499]);
        QCOMPARE(Coloring(*data, values, {.high = 95}).scale.value().highText(), "95");

        values.ofGene = true;
        Scene scene = sceneOf(data, std::make_shared<Layout>(scatter(10'000, 2, 1)));
        scene.coloring = std::make_shared<Coloring>(*data, values);
        const Buffer<Dot> dots = placeDots(scene, {400, 400}, 1);
        QVERIFY(QColor(dots.front().color).saturation() < 15 && qGray(dots.front().color) > 200);
        VERIFY_NEAR(qGray(dots.back().color), qGray(scene.coloring->colors[0]), 3);
    }

    void theCellsOfOtherPanelsDoNotPassForZeros() {
        const auto data = blobs(100, 2, 1);
        const PointValues silent{.numbers = std::vector<double>(100, 0), .ofGene = true};
        std::vector<std::string> samples(100, "control");
        std::fill_n(samples.begin(), 30, "treated");
        const Classes split(samples);
        Scene scene = sceneOf(data, std::make_shared<Layout>(scatter(100, 2, 1)));
        scene.coloring = std::make_shared<Coloring>(Coloring(*data, silent).panelOf(split, split.of[0]));
        const Buffer<Dot> dots = placeDots(scene, {400, 400}, 1);
        QCOMPARE(std::ranges::count_if(dots, [&](const Dot& dot) { return dot.radius > 2 * dots[0].radius; }), 30);
    }

    void columnsThatAreTakenAsCountsAreColoredAsGenes() {
        Random random(1);
        std::string csv = "a,b,c,d,e,f\n";
        for (int cell = 1; cell <= 6 * 60; ++cell)
            csv += std::to_string(random.below(9)) + (cell % 6 == 0 ? '\n' : ',');
        const std::string counts = scratchFile("counts.csv", csv);
        const QString lightGray = "#d9dbdf";
        QVERIFY(imageWith({"--color", "a", "--counts", "yes"}, counts).contains(lightGray));
        const QString plain = imageWith({"--color", "a"}, counts);
        QVERIFY(plain.contains("<svg") && !plain.contains(lightGray));
    }

    void panelsShareTheirCameraAndSelection() {
        Driver user;
        QVERIFY(user.open(table_) && user.settle());
        user.click("Panels");
        user.choose("Split by", "kind");
        user.only<QDialog>().accept();
        QVERIFY(eventually([&] { return user.only<MapArea>().figure().scenes.size() == 3; }));
        auto& last = user.find<MapView>("Panel 3");
        QVERIFY(eventually([&] { return last.settled() && user.map().settled(); }));
        QCOMPARE(last.scene().caption.title, "blob 2");
        user.press("B");
        user.drag({{2, 2}, user.map().rect().bottomRight() - QPoint(2, 2)});
        QVERIFY(eventually(
            [&] { return last.scene().look.selection && last.scene().look.selection->points.size() == 80; }));
        user.map().zoom(3, user.map().placeOf(0));
        VERIFY_NEAR(last.sceneForExport().zoom, 3, 0.1);
    }

    void theChoicesAreSavedAndHonoredByTheCommandLine() {
        Driver user;
        QVERIFY(user.open(table_) && user.settle());
        clickInLegend(user, 2);
        user.trigger("Rename Class");
        answer(user, "Third kind");
        QVERIFY(eventually([&] {
            return user.map().scene().coloring->className(2) == "Third kind" && !user.map().scene().look.selection;
        }));
        clickInLegend(user, 2);
        user.trigger("Move Class Up");
        user.trigger("Recolor Class");
        user.only<QColorDialog>().setCurrentColor(QColor(0x123456));
        user.only<QColorDialog>().accept();
        QVERIFY(eventually([&] {
            return user.map().scene().coloring->colors[2] == 0xFF123456 && !user.map().scene().look.selection;
        }));

        const QPoint from = placeNames(user.map().scene(), user.map().size()).at(0).box.center().toPoint();
        const QPoint to(user.map().width() / 2, 60);
        user.drag({from, (from + to) / 2, to});
        QVERIFY(eventually([&] { return !user.map().scene().coloring->nameOffsets.empty(); }) &&
                user.map().following());
        const Name moved = placeNames(user.map().scene(), user.map().size()).at(0);
        QCOMPARE_LT((moved.box.center() - to).manhattanLength(), 3);
        QVERIFY(moved.leader);

        user.press("K"); // without names on the map, the legend has all classes
        user.press("Ctrl+E");
        user.choose("Size", "One column");
        user.type("Title", "Three kinds");
        user.type("Legend title", "Sort");
        const QString exported = qtText(user.exportPicture("own.svg"));
        user.trigger("Save Map");
        user.exportTo("styled.driftmap");
        for (const QString& svg : {exported, imageWith({}, scratchPath("styled.driftmap"))}) {
            QVERIFY(svg.contains("width=\"88") && svg.contains(">Three kinds<") && svg.contains("#123456"));
            QVERIFY(svg.section(">Sort<", 1).contains(QRegularExpression("(?s)blob 0.*Third kind.*blob 1")));
        }

        user.choose("Color by", "v2");
        QVERIFY(eventually([&] { return user.map().scene().coloring->scale.has_value(); }));
        user.type("Upper end", "0.25");
        user.trigger("Save Map");
        QVERIFY(eventually([&] { return imageWith({}, scratchPath("styled.driftmap")).contains("≥ 0.25"); }));
    }

    void aChangeToTheLegendCanBeUndoneAndIsNotLostUnasked() {
        Driver user;
        QVERIFY(user.open(table_) && user.settle());
        user.press("N");
        QVERIFY(user.settle());
        const auto isNamed = [&](const char* name) {
            return eventually([&] { return user.map().scene().coloring->className(2) == name; });
        };
        clickInLegend(user, 2);
        user.trigger("Rename Class");
        answer(user, "Third kind");
        QVERIFY(isNamed("Third kind"));
        user.trigger("Undo Change");
        QVERIFY(isNamed("blob 2") && user.session().settings().normalize);
        user.trigger("Redo Change");
        QVERIFY(isNamed("Third kind"));

        user.window->close();
        VERIFY_CONTAINS(user.only<QMessageBox>().text(), "has not been saved");
        user.only<QMessageBox>().button(QMessageBox::Save)->click();
        user.exportTo("renamed.driftmap");
        QVERIFY(eventually([&] { return !user.window->isVisible(); }));
        QVERIFY(!user.session().history().hasUnsavedEdits());
        VERIFY_CONTAINS(imageWith({}, scratchPath("renamed.driftmap")), "Third kind");
    }

    void aScaleThatRisesFromNothingIsPaintedInOpaqueColors() {
        const auto paint = [](const Canvas& canvas) { paintColorBar(canvas, {Ramp::Gray}); };
        const QImage bar = renderPicture({{200, 44}, 1, {.background = Qt::transparent}, paint});
        QVERIFY(qAlpha(bar.pixel(2, 20)) == 255 && qGray(bar.pixel(2, 20)) > 245 && qGray(bar.pixel(197, 20)) < 170);
    }

    void aClassReplacesTheSelection() {
        Driver user;
        QVERIFY(user.open(table_) && user.settle());
        user.trigger("Select All Shown");
        clickInLegend(user, 1);
        user.press("Ctrl+L");
        answer(user, "named");
        const Labeling& labels = *user.window->appearance().annotations().labels;
        QVERIFY(std::ranges::count(labels.of, 0) == 80 && labels.of[1] == 0);
    }

    void aComparisonExportsBothMapsAndTheMethodsSayWhatWasDone() {
        Driver user;
        QVERIFY(user.open(table_) && user.settle());
        user.press("C");
        QVERIFY(eventually([&] { return user.map().scene().other != nullptr; }) && user.settle());
        user.trigger("Coordinates");
        QVERIFY(user.exportTo("both.csv").starts_with("id,UMAP_x,UMAP_y,t-SNE_x,t-SNE_y,kind\n"));
        user.trigger("Save Map");
        user.exportTo("both.driftmap");
        VERIFY_CONTAINS(runProgram({"embed", scratchPath("both.driftmap"), "--image", scratchPath("one.svg")}).errors,
                        "the first of the two maps");
        user.press("N");
        QVERIFY(user.settle());
        user.trigger("Copy Methods Paragraph");
        const char* const release = "Driftmap " DRIFTMAP_VERSION;
        for (const char* part :
             {"240 rows from table.csv, with 5 features", "a mixture of the two", "were normalized, as in t-SNE",
              "normalize from off to on at epoch", "seed 1", release, "arXiv:1802.03426"})
            VERIFY_CONTAINS(QGuiApplication::clipboard()->text(), part);
    }

    void aFigureFromOptionsIsSavedWithTheMap() {
        const std::string saved = scratchPath("designed.driftmap");
        QCOMPARE(runProgram({"embed", table_, "--save", saved, "--image", scratchPath("first.svg"), "--color",
                             "cluster,v2", "--image-size", "88mm", "--title",
                             "A title that is far too long for a single line of one column"})
                     .status,
                 0);
        QCOMPARE(runProgram({"embed", saved, "--image", scratchPath("again.svg")}).status, 0);
        QCOMPARE(contentsOf(scratchPath("again.svg")), contentsOf(scratchPath("first.svg")));
        VERIFY_CONTAINS(qtText(contentsOf(scratchPath("first.svg"))), "column<");
    }

    void anOverriddenSwitchSaysSoAndIsNotAblatedInVain() {
        Driver user;
        QVERIFY(user.open(table_));
        user.choose("Preset", "Classic UMAP");
        user.press("N");
        VERIFY_CONTAINS(user.find("Update").accessibleDescription(), "Not in force: Update acts as batch");
        const Settings& chosen = user.session().settings();
        const Ablation ablation(stagesOf(*user.present().data), chosen, {});
        for (const Trial& trial : std::span(ablation.plan()).subspan(1))
            QCOMPARE(differences(stabilized(chosen), stabilized(trial.settings)).size(), 1U);
    }

    void noMenuUsesAMnemonicTwiceAndNoHelpIsCutOff() {
        Driver user;
        QVERIFY(user.open(table_));
        for (const QMenu* menu : user.window->findChildren<QMenu*>()) {
            std::set<QKeySequence> taken;
            for (const QAction* action : menu->actions())
                if (const QKeySequence key = QKeySequence::mnemonic(action->text()); !key.isEmpty())
                    QVERIFY2(taken.insert(key).second, qPrintable(action->text()));
        }
        auto& box = user.find<QLabel>("Explanation");
        for (const Setting& setting : settingsTable())
            QVERIFY2(box.fontMetrics()
                             .boundingRect(0, 0, box.width() - 14, 0, Qt::TextWordWrap, qtText(setting.help))
                             .height() <= box.height() - 14,
                     setting.name.data());
    }

    void theRowsTakeTheWindowsWidth() {
        Driver user;
        QVERIFY(user.open(table_));
        user.trigger("Wide Table");
        QVERIFY(eventually([&] { return user.find<QTableView>("Rows").width() > user.window->width() - 30; }));
        user.trigger("Wide Table");
        QVERIFY(eventually([&] { return user.find<QTableView>("Rows").width() < user.window->width() / 2; }));
    }
};

QTEST_MAIN(FiguresTest)
#include "figures_test.moc"
