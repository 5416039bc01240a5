#include "app/pictures.h"

#include "app/console.h"
#include "ui/draw/multiples.h"

namespace driftmap {

ViewState FigureOptions::appliedTo(const std::string& savedView, const Dataset& data) const {
    ViewState view;
    view.look.suit(data.kind());
    view.read(savedView, data.points());
    view.look.selection.reset(); // these are of the moment
    view.look.focus.reset();
    view.look.overlay.reset();
    view.look.errors = false;

    const ValueRegistry registry(data);
    if (!colors.empty()) {
        view.look.hidden.clear();
        view.look.panelColors.clear();
        for (const std::string& name : colors)
            view.look.panelColors.push_back(registry.keyNamed(name));
        view.color = view.look.panelColors.front();
    }
    if (!split.empty())
        view.look.splitBy = split == "none" ? ValueKey() : registry.keyNamed(split);
    return view;
}

FigureStyle FigureOptions::styleFor(const std::string& path, FigureStyle saved) const {
    if (saved == FigureStyle() && pictureFormatOf(path) == PictureFormat::Png)
        saved.size = {1800, 1350, ImageSize::Pixels};
    saved.size = size.value_or(saved.size);
    saved.title = title ? qtText(*title) : saved.title;
    saved.legend &= !noLegend;
    saved.points = points.value_or(saved.points);
    saved.font = font.empty() ? saved.font : qtText(font);
    if (!saved.font.isEmpty() && saved.fontFamily() != saved.font)
        printNotes({"The font " + saved.font.toStdString() + " is not installed, so the picture has the usual one."});
    return saved;
}

std::vector<ValueKey> keysOf(const ViewState& view) {
    std::vector<ValueKey> keys = view.look.panelColors;
    keys.insert(keys.end(), {view.color.value_or(ValueKey()), view.look.splitBy});
    return keys;
}

Figure figureOf(Scene scene, const ViewState& view, const ValueRegistry::Maps& maps) {
    scene.look = view.look;
    if (view.camera) {
        scene.camera = view.camera->framing(*scene.layout);
        scene.zoom =
            view.following ? 1 : Projection(*view.camera, {1, 1}).scale() / Projection(scene.camera, {1, 1}).scale();
        scene.camera = view.following ? scene.camera : *view.camera;
    }
    const ValueRegistry registry(*scene.data, scene.findings);
    const Multiples multiples(*scene.data, registry, view.color.value_or(registry.usualKey()), view.look, maps);
    return {multiples.scenesOf(scene), multiples.columns};
}

} // namespace driftmap
