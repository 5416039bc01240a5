#include "engine/embedding/init/start.h"
#include "engine/embedding/live/nearness.h"
#include "tests/support/driver.h"
#include "ui/draw/draft.h"
#include "ui/draw/names.h"
#include "ui/draw/points.h"
#include "ui/map/hover_card.h"

using namespace driftmap;

namespace {

std::vector<Index> selectedIn(Driver& user) {
    const auto& selection = user.map().scene().look.selection;
    return selection ? selection->points : std::vector<Index>();
}

std::vector<Index> pointsWhere(const std::function<bool(Index)>& wanted) {
    std::vector<Index> points = allIndices(300);
    std::erase_if(points, std::not_fn(wanted));
    return points;
}

QRect boxAround(const MapView& view, const std::vector<Index>& points) {
    QPolygonF places;
    for (const Index i : points)
        places << view.placeOf(i);
    return places.boundingRect().toAlignedRect().adjusted(-3, -3, 3, 3);
}

Scene largeScene() {
    constexpr std::size_t points = Draft::mostPoints + 20'000;
    return sceneOf(blobs(points, 2, 3), std::make_shared<Layout>(randomStart(points, 2, 1)));
}

} // namespace

class ExploreTest : public QObject {
    Q_OBJECT
    std::string table_ = scratchFile("table.csv", blobsCsv(300, 5, 3));

private slots:
    void hoverShowsLabelsAndThePicture() {
        Driver user;
        user.click("Digits");
        QVERIFY(user.reaches(Activity::Running) && user.settle());
        const QPoint place = user.map().placeOf(5).toPoint();
        const Index point = user.map().pointAt(place).value();
        QTest::mouseMove(&user.map(), place);
        QVERIFY(eventually(
            [&] { return user.map().marked() == point && user.window->findChild<HoverCard*>()->isVisible(); }));
        const QList<QLabel*> parts = user.only<HoverCard>().findChildren<QLabel*>();
        QVERIFY(!parts[0]->pixmap().isNull());
        QCOMPARE(parts[1]->text(), QString("Row %1").arg(point + 1));
        QCOMPARE(parts[2]->text(), "digit: " + qtText(user.present().data->table->columns.back().cells[point]));
        QCOMPARE(blobs(100, 64, 3)->prepared->imageSide, 0U);
    }

    void searchAndTrueNeighbors() {
        Driver user;
        QVERIFY(user.open(table_));
        user.press("Ctrl+F");
        user.type("Search", "BLOB 1");
        QVERIFY(eventually([&] { return selectedIn(user) == pointsWhere([](Index i) { return i % 3 == 1; }); }));
        QCOMPARE(user.column(0).mid(0, 2), (QStringList{"2", "5"}));
        user.type("Search", "123");
        QVERIFY(eventually([&] { return user.map().scene().look.focus == 122U && user.column(0).size() == 15; }));
        const Space& space = *user.run().stages().space();
        std::vector<Index> nearest = allIndices(300);
        std::ranges::sort(nearest, {}, [&](Index j) { return space.rankingDistance(122, j); });
        QCOMPARE(user.map().scene().look.neighbors, std::vector(nearest.begin() + 1, nearest.begin() + 16));
        QCOMPARE(user.column(0)[0].toUInt(), nearest[1] + 1);
    }

    void selectExportNarrowAndReturn() {
        Driver user;
        QVERIFY(user.open(table_) && user.settle());
        const Layout whole = user.run().layout();
        const auto blob = [](Index b) { return pointsWhere([b](Index i) { return i % 3 == b; }); };
        const auto lasso = [&](Index b, Qt::KeyboardModifiers keys) {
            const QRect box = boxAround(user.map(), blob(b));
            user.drag({box.topLeft(), box.topRight(), box.bottomRight(), box.bottomLeft()}, keys);
        };
        user.press("B");
        user.drag({boxAround(user.map(), blob(0)).topLeft(), boxAround(user.map(), blob(0)).bottomRight()});
        QVERIFY(eventually([&] { return selectedIn(user) == blob(0); }));
        user.press("L");
        lasso(2, Qt::ShiftModifier);
        QVERIFY(eventually([&] { return selectedIn(user).size() == 200; }));
        lasso(0, Qt::ControlModifier);
        QVERIFY(eventually([&] { return selectedIn(user) == blob(2); }));

        user.click("List: Sets them apart");
        QVERIFY(eventually([&] { return user.column(0).size() == 6; }));
        QCOMPARE(user.column(0)[0], "kind: blob 2");
        const auto feature = std::size_t(user.column(0)[1].mid(1).toInt() - 1);
        double mean = 0;
        for (const Index i : blob(2))
            mean += user.present().data->table->feature(i, feature) / 100;
        VERIFY_NEAR(user.column(2)[1].toDouble(), mean, 0.06);
        QCOMPARE_GT(std::abs(user.column(4)[0].toDouble()), std::abs(user.column(4)[4].toDouble()));
        const auto& contrasts = user.find<QTableView>("Rows");
        QVERIFY(contrasts.horizontalHeader()->length() <= contrasts.viewport()->width());
        user.trigger("Selection");
        const QString exported = qtText(user.exportTo("selection.csv"));
        QVERIFY(exported.startsWith("id,x,y,kind,v1,") && exported.count("blob 2") == 100 &&
                exported.count('\n') == 101);

        user.trigger("Embed Only These");
        QVERIFY(eventually([&] { return user.present().data->points() == 100; }) && user.settle());
        QCOMPARE(user.present().data->rows, blob(2));
        user.trigger("Back to the Wider Map");
        QVERIFY(user.settle() && *user.map().scene().layout == whole);
        QCOMPARE(user.present().past.at(100)->epoch, 100);
    }

    void theLegendHighlightsAndHides() {
        Driver user;
        QVERIFY(user.open(table_) && user.settle());
        const std::vector<QRgb> colors = user.map().scene().coloring->classColors;
        const auto shown = [&](std::size_t c) {
            return user.settle() && pixelsNear(user.map().grab().toImage(), colors[c]) > 50;
        };
        auto& legend = user.find<QTreeWidget>("Legend");
        const QRect second = legend.visualItemRect(legend.topLevelItem(1));
        QTest::mouseClick(legend.viewport(), Qt::LeftButton, {}, second.center());
        QVERIFY(!shown(0) && shown(1));
        QTest::mouseClick(legend.viewport(), Qt::LeftButton, {}, second.center());
        QTest::mouseClick(legend.viewport(), Qt::LeftButton, {}, {10, second.center().y()});
        QVERIFY(shown(0) && !shown(1));
        QCOMPARE(placeNames(user.map().scene(), user.map().size()).size(), 2U);
        user.press("K");
        QVERIFY(placeNames(user.map().scene(), user.map().size()).empty());
    }

    void colorByAFeatureOrByRecall() {
        Driver user;
        QVERIFY(user.open(table_));
        user.choose("Color by", "v2");
        QVERIFY(eventually([&] { return user.map().scene().coloring->scale.has_value(); }));
        const auto coloring = user.map().scene().coloring;
        QCOMPARE(coloring->colors[7], coloring->scale->color(float(user.present().data->table->feature(7, 1))));
        QVERIFY(user.find("Color bar").isVisible());
        user.choose("Color by", "Neighbor recall");
        QVERIFY(user.settle());
        const std::vector<float> recalls = recallByPoint(user.run().stages(), user.run().layout());
        VERIFY_NEAR(std::accumulate(recalls.begin(), recalls.end(), 0.0) / 3,
                    QualityEvaluator(user.run().data(), user.run().stages().space(), {})
                        .score(user.run().layout())
                        .recall.value(),
                    4);
        QVERIFY(eventually([&] {
            const Coloring& now = *user.map().scene().coloring;
            return std::ranges::equal(recalls, now.colors,
                                      [&](float recall, QRgb color) { return now.scale->color(recall) == color; });
        }));
    }

    void aMapInSpaceOrbitsAndShowsDepth() {
        Driver user;
        QVERIFY(user.open(table_));
        user.click("Advanced");
        user.type("Dimensions", "3");
        QVERIFY(user.settle() && user.map().solid());
        const QPointF before = user.map().placeOf(0);
        const double yaw = user.map().scene().camera.yaw;
        user.drag({{200, 200}, {290, 200}});
        QVERIFY(user.settle() && user.map().placeOf(0) != before);
        VERIFY_NEAR(user.map().scene().camera.yaw - yaw, 0.6, 1e-6);
        const Buffer<Dot> dots = placeDots(user.map().scene(), user.map().size(), 1);
        QVERIFY(dots.front().radius < dots.back().radius && qAlpha(dots.front().color) < qAlpha(dots.back().color));
    }

    void aDraftKeepsTheSelectionAndWhatIsZoomedOn() {
        Scene scene = largeScene();
        scene.draft = true;
        const QSize size(400, 400);
        QCOMPARE(placeDots(scene, size, 1).size(), Draft::mostPoints);
        std::vector<bool> has(scene.layout->size());
        has[scene.coloring->order.back()] = true;
        scene.look.selection = Selection::of(has);
        QCOMPARE(Draft(scene, size).points.back(), scene.coloring->order.back());

        scene.camera.extent /= 4;
        const Draft zoomed(scene, size);
        const std::set<Index> drawn(zoomed.points.begin(), zoomed.points.end());
        QVERIFY(zoomed.share == 1 && drawn.size() < Draft::mostPoints);
        for (Index i = 0; i < has.size(); ++i)
            if (QRectF({}, size).contains(Projection(scene.camera, size).point(scene.layout->at(i))))
                QVERIFY(drawn.contains(i));
    }

    void aLargeMapIsPaintedInFullOnceItRests() {
        Scene scene = largeScene();
        MapView view;
        view.resize(300, 300);
        const auto showsAll = [&](bool running) {
            scene.draft = running;
            view.setScene(scene);
            const auto paint = [&](const Canvas& canvas) { paintScene(canvas, view.sceneForExport()); };
            return eventually([&] { return view.settled(); }) &&
                   view.grab().toImage() == renderPicture({view.size(), 1, Theme::of(view.palette()), paint})
                                                .convertToFormat(QImage::Format_RGB32);
        };
        QVERIFY(showsAll(false));
        QVERIFY(!showsAll(true));
    }

    void aThemeReachesEveryControl() {
        Driver user;
        QVERIFY(user.open(table_));
        for (const QString theme : {"Dark", "Light", "System"}) {
            user.trigger(theme);
            QCoreApplication::processEvents();
            for (const QWidget* widget : user.window->findChildren<QWidget*>())
                QVERIFY2(!widget->isVisible() ||
                             (widget->palette().color(QPalette::Button).lightness() < 128) == (theme == "Dark"),
                         widget->metaObject()->className());
        }
    }

    void everyControlHasAName() {
        Driver user;
        QVERIFY(user.open(table_));
        for (const QWidget* widget : user.window->centralWidget()->findChildren<QWidget*>()) {
            const auto* button = qobject_cast<const QAbstractButton*>(widget);
            if (widget->focusPolicy() & Qt::TabFocus && widget->window() == user.window.get() &&
                !widget->focusProxy() && !qobject_cast<const QTabBar*>(widget) &&
                !qobject_cast<const QTabWidget*>(widget) && !widget->inherits("QTableCornerButton") &&
                !qobject_cast<const QScrollArea*>(widget))
                QVERIFY2(!widget->accessibleName().isEmpty() ||
                             (button && (!button->text().isEmpty() || button->isHidden())),
                         widget->metaObject()->className());
        }
    }
};

QTEST_MAIN(ExploreTest)
#include "explore_test.moc"
