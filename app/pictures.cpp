#include "app/pictures.h"

#include "app/console.h"
#include "engine/base/platform/system.h"
#include "ui/draw/contact_sheet.h"
#include "ui/draw/gradient_plot.h"
#include "ui/draw/multiples.h"
#include "ui/draw/thumbnails.h"

#include <QGuiApplication>

namespace driftmap {

namespace {

/// Calls `draw` with Qt's fonts and painters ready, and no display.
std::string encodeWithoutDisplay(const FigureStyle& style, const std::string& path,
                                 const std::function<Picture()>& draw) {
    if (needsDisplayServer) // elsewhere only the system's own platform finds its fonts
        qputenv("QT_QPA_PLATFORM", "offscreen");
    qunsetenv("QT_QPA_PLATFORMTHEME");
    qInstallMessageHandler([](QtMsgType, const QMessageLogContext&, const QString&) {});
    std::string name = "driftmap";
    std::array<char*, 2> arguments{name.data(), nullptr};
    int count = 1;
    const QGuiApplication application(count, arguments.data());
    if (!style.font.empty() && fontFamilyOf(style) != qtText(style.font))
        printNotes({"The font " + style.font + " is not installed, so the picture has the usual one."});
    return encodePicture(draw(), pictureFormatOf(path));
}

Figure figureOf(const Map& map) {
    const View& view = map.view;
    Scene scene = map.run ? sceneOf(map.data, *map.run, view, map.annotations())
                          : sceneOf(map.data, map.layout, map.annotations());
    scene.look = view;
    scene.thumbnails = Thumbnails::of(map);
    if (view.camera) {
        const Camera saved = Camera::at(*view.camera);
        scene.camera = saved.framing(*scene.layout);
        if (!view.camera->following) {
            scene.zoom = Projection(saved, {1, 1}).scale() / Projection(scene.camera, {1, 1}).scale();
            scene.camera = saved;
        }
    }
    const ValueRegistry registry(*map.data, scene.annotations);
    const Multiples multiples(*map.data, registry, view.color.value_or(registry.usualKey()), view,
                              {map.run ? std::optional(map.run->stages()) : std::nullopt, map.layout});
    return {multiples.scenesOf(scene), multiples.columns};
}

} // namespace

void requirePictureName(const std::string& path) {
    pictureFormatOf(path);
}

std::string pictureOfMap(const Map& map, const std::string& path) {
    return encodeWithoutDisplay(map.view.figure, path, [&] { return figureOf(map).picture(map.view.figure); });
}

std::string pictureOfGradient(const Run& run, const FigureStyle& style, const std::string& path) {
    return encodeWithoutDisplay(style, path, [&] {
        const Snapshot snapshot = run.snapshot();
        GradientPlot plot{GradientPanel::published()};
        std::ranges::copy(GradientPanel::steps(snapshot, PointForces(snapshot).weight),
                          std::back_inserter(plot.panels));
        return plot.picture(style);
    });
}

std::string pictureOfTrials(std::span<const Trial> trials, const Dataset& data, const std::string& path) {
    return encodeWithoutDisplay(contactSheetStyle, path, [&] {
        const ValueRegistry registry(data);
        return contactSheet(trials, std::make_shared<Coloring>(data, registry.values(registry.usualKey())))
            .picture(contactSheetStyle);
    });
}

} // namespace driftmap
