#include "app/figure_options.h"

#include "engine/map/exports/file_ending.h"
#include "engine/map/findings/point_values.h"

namespace driftmap {

View FigureOptions::appliedTo(View view, const Dataset& data) const {
    if (!data.times)            // where it is the things that leave trails
        view.selection.reset(); // these are of the moment
    view.focus.reset();
    view.overlay.reset();
    view.errors = false;

    const ValueRegistry registry(data);
    if (!colors.empty()) {
        view.hidden.clear();
        view.panelColors.clear();
        for (const std::string& name : colors)
            view.panelColors.push_back(registry.keyNamed(name));
        view.color = view.panelColors.front();
    }
    if (data.times && !view.time) // unless a saved view is of one
        view.splitBy = {ValueKey::Column, data.times->column};
    if (!split.empty())
        view.splitBy = split == "none" ? ValueKey() : registry.keyNamed(split);
    return view;
}

FigureStyle FigureOptions::styleFor(const std::string& path, FigureStyle saved) const {
    if (saved == FigureStyle() && endingOf(path) != "svg" && endingOf(path) != "pdf")
        saved.size = {1800, 1350, ImageSize::Pixels};
    saved.size = size.value_or(saved.size);
    saved.title = title.value_or(saved.title);
    saved.legend &= !noLegend;
    saved.points = points.value_or(saved.points);
    saved.font = font.empty() ? saved.font : font;
    return saved;
}

std::vector<ValueKey> keysOf(const View& view) {
    std::vector<ValueKey> keys = view.panelColors;
    keys.insert(keys.end(), {view.color.value_or(ValueKey()), view.splitBy});
    return keys;
}

} // namespace driftmap
