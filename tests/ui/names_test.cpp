#include "engine/map/findings/findings.h"
#include "tests/support/driver.h"
#include "ui/draw/names.h"

#include <fmt/format.h>

using namespace driftmap;

namespace {

/// Groups of very different sizes and spreads, some of which overlap, with names of any length.
Scene randomScene(std::uint64_t seed) {
    constexpr std::size_t points = 1500;
    Random random(seed);
    const std::size_t groups = 2 + random.below(45);
    const Layout centers = scatter(groups, 2, 10, seed);
    auto layout = std::make_shared<Layout>(points, 2);
    std::vector<std::string> cells;
    for (std::size_t i = 0; i < points; ++i) {
        const auto group = std::size_t(double(groups) * std::pow(random.uniform(), 2));
        const float spread = 0.2F + 0.3F * float(group % 4);
        layout->set(
            i, {centers.at(group)[0] + spread * random.normal(), centers.at(group)[1] + spread * random.normal(), 0});
        cells.push_back(fmt::format("group {} {}", group, std::string(group * 7 % 23, 'x')));
    }
    static const auto data = blobs(points, 2, 1);
    Scene scene = sceneOf(data, layout);
    scene.coloring = std::make_shared<Coloring>(*data, PointValues{.classes = Classes(cells)});
    return scene;
}

void zoomOn(Scene& scene, Index point, double zoom) {
    scene.zoom = zoom;
    scene.camera.center = {scene.layout->at(point)[0], scene.layout->at(point)[1]};
    scene.camera.extent /= zoom;
}

Index nearestInView(const Scene& scene, QSizeF size, QPointF place) {
    const Projection project(scene.camera, size);
    return std::ranges::min(allIndices(scene.layout->size()), {}, [&](Index i) {
        const QPointF at = project.point(scene.layout->at(i));
        return QRectF({}, size).contains(at) ? QLineF(at, place).length() : INFINITY;
    });
}

} // namespace

class NamesTest : public QObject {
    Q_OBJECT

private slots:
    void noNameOverlapsAndEachIsAtItsGroupOrHasALeader() {
        std::size_t named = 0;
        std::size_t led = 0;
        for (std::uint64_t seed = 1; seed <= 120; ++seed) {
            Scene scene = randomScene(seed);
            const QSizeF size(300 + 50 * double(seed % 13), 250 + 70 * double(seed % 7));
            if (seed % 3 > 0)
                zoomOn(scene, Index(seed), seed % 3 == 1 ? 2.5 : 8);
            const std::vector<Name> names = placeNames(scene, size);
            QCOMPARE_LE(names.size(), 20U);
            for (const Name& name : names) {
                QVERIFY(QRectF({}, size).contains(name.box));
                QCOMPARE(
                    std::ranges::count_if(names, [&](const Name& other) { return other.box.intersects(name.box); }), 1);
                const auto isOwn = [&](QPointF at) {
                    return scene.coloring->classes.of[nearestInView(scene, size, at)] == name.ofClass;
                };
                QVERIFY2(isOwn(name.leader ? name.leader->p2() : name.box.center()),
                         qPrintable(QString::number(seed) + ' ' + name.text));
                led += name.leader ? 1 : 0;
                for (int step = 0; name.leader && step <= 50; ++step)
                    QVERIFY(std::ranges::none_of(names, [&](const Name& other) {
                        return &other != &name &&
                               other.box.adjusted(-2, -2, 2, 2).contains(name.leader->pointAt(step / 50.0));
                    }));
                QCOMPARE_GT(scene.coloring->classes.counts[name.ofClass.value()], 1U);
            }
            named += names.size();
        }
        QVERIFY2(named > 500 && led > 0 && 2 * led < named, qPrintable(QString("%1 of %2").arg(led).arg(named)));
    }

    void zoomingNamesWhatFillsTheViewAndThenItsParts() {
        const auto data = blobs(1200, 4, 3, 30);
        const Run run = finishedRun(data);
        Map map = mapOf(data, run);
        map.setResolution(0.3);
        map.find(Finding::FinerClusters);
        Scene scene = sceneOf(data, run.optimizerState().positions());
        auto coloring =
            std::make_shared<Coloring>(*data, ValueRegistry(*data, map.annotations()).values({ValueKey::Clusters}));
        coloring->finer = map.findings.finerClusters;
        scene.coloring = coloring;
        QCOMPARE(placeNames(scene, {800, 600}).size(), 3U);
        zoomOn(scene, 0, 3);
        const std::vector<Name> close = placeNames(scene, {800, 600});
        QCOMPARE(close.at(0).ofClass, coloring->classes.of[0]);
        QVERIFY(close.size() > 2 && !close.back().ofClass);
    }

    void namesRideOnAMovingMap() {
        Scene scene = randomScene(4);
        scene.moving = true;
        const std::vector<Name> before = placeNames(scene, {800, 600});
        QCOMPARE_GE(before.size(), 5U);
        scene.layout = between(*scene.layout, scatter(1500, 2, 10), 0.003);
        for (const Name& name : placeNames(scene, {800, 600}))
            if (const auto same = std::ranges::find(before, name.ofClass, &Name::ofClass); same != before.end())
                QCOMPARE_LT(QLineF(name.box.center(), same->box.center()).length(), 4);
    }

    void aFigureNamesEachClassOnce() {
        for (std::uint64_t seed = 1; seed <= 6; ++seed) {
            Scene scene = randomScene(seed);
            Classes classes = scene.coloring->classes;
            for (std::size_t c = 0; c < classes.names.size(); ++c)
                classes.names[c] = fmt::format("kind{}", c);
            scene.coloring = std::make_shared<Coloring>(*scene.data, PointValues{.classes = classes});
            const QString svg = qtText(encodePicture(Figure{{scene}}.picture(), PictureFormat::Svg));
            for (const std::string& name : classes.names)
                QCOMPARE(svg.count(qtText('>' + name + '<')), 1);
            QVERIFY(!svg.contains("look alike"));
        }
    }

    void darkColorsShowOnADarkGround() {
        const Theme dark{QColor(0x15171B), QColor(0xE4E6EA)};
        for (const QRgb color : {rampColor(Ramp::Viridis, 0), rampColor(Ramp::Expression, 1), classColors(7).back()}) {
            QCOMPARE_GT(qGray(dark.visible(color)), qGray(dark.background.rgb()) + 60);
            QCOMPARE(Theme().visible(color), color);
        }
    }

    void mixedClassesGetNoName() {
        const auto data = blobs(2000, 2, 2);
        QVERIFY(placeNames(sceneOf(data, std::make_shared<Layout>(scatter(2000, 2, 1))), {800, 600}).empty());
    }

    void theCameraIgnoresAFewStraysAndSaysSo() {
        auto layout = std::make_shared<Layout>(scatter(1000, 2, 1));
        const Camera before = Camera::facing(*layout);
        layout->set(5, {300, 0, 0});
        const Scene scene = sceneOf(blobs(1000, 2, 2), layout);
        QCOMPARE(scene.camera, before);
        VERIFY_CONTAINS(qtText(encodePicture(Figure{{scene}}.picture(), PictureFormat::Svg)), ">1 point outside<");
        for (Index i = 0; i < 12; ++i) // a small island
            layout->set(i, {30, float(i) / 10, 0});
        QCOMPARE_LT(Camera::facing(*layout).extent.width(), 1.1 * before.extent.width());
    }
};

QTEST_MAIN(NamesTest)
#include "names_test.moc"
