#include "ui/draw/multiples.h"

#include "engine/map/findings/derived_values.h"

#include <fmt/format.h>

namespace driftmap {

Multiples::Multiples(const Dataset& data, const ValueRegistry& registry, const ValueKey& color, const Look& look,
                     const ValueRegistry::Maps& maps, const Progress& progress) {
    const auto coloringOf = [&](const ValueKey& key) {
        auto coloring = std::make_shared<Coloring>(data, registry.values(key, maps, progress), look.styleOf(key));
        if (!look.sizeBy.empty() && data.graph())
            coloring->sizeNodes(registry.values({ValueKey::Network, look.sizeBy}, maps, progress));
        if (key.kind == ValueKey::Clusters)
            coloring->finer = registry.annotations().finerClusters;
        return coloring;
    };
    whole = coloringOf(color);
    ownKeys = look.panelColors.size() > 1;

    if (data.times && look.splitBy == ValueKey{ValueKey::Column, data.times->column}) {
        const std::vector<ValueKey> keys = ownKeys ? look.panelColors : std::vector{color};
        const std::size_t count = data.times->count();
        const std::size_t shown = std::clamp<std::size_t>(mostPanels / keys.size(), 2, count);
        columns = ownKeys ? shown : 0;
        for (const ValueKey& key : keys) {
            const std::shared_ptr<const Coloring> coloring = key == color ? whole : coloringOf(key);
            for (std::size_t panel = 0; panel < shown; ++panel) { // evenly from the first to the last
                const std::size_t time = panel * (count - 1) / (shown - 1);
                panels.push_back({qtText(data.times->names[time]), coloring, double(time)});
            }
        }
        return;
    }
    const Coloring split(data, {.classes = asClasses(registry.values(look.splitBy, maps, progress))},
                         look.styleOf(look.splitBy));
    std::vector<Index> parts = split.listed;
    std::erase_if(parts, [&](Index c) { return split.classes.counts[c] == 0; });
    const std::vector<ValueKey> keys = ownKeys ? look.panelColors : std::vector{color};
    if (const std::size_t count = keys.size() * std::max<std::size_t>(parts.size(), 1); count > mostPanels)
        throw UsageError(fmt::format("That would make {} panels, and there can be {}.", count, mostPanels));

    columns = ownKeys ? parts.size() : 0;
    for (const ValueKey& key : keys) {
        const std::shared_ptr<const Coloring> coloring = key == color ? whole : coloringOf(key);
        if (parts.empty() && ownKeys)
            panels.push_back({qtText(coloring->readableTitle()), coloring});
        for (const Index c : parts)
            panels.push_back({(ownKeys ? qtText(coloring->readableTitle()) + ", " : "") + qtText(split.className(c)),
                              std::make_shared<Coloring>(coloring->panelOf(split.classes, c))});
    }
}

std::vector<Scene> Multiples::scenesOf(Scene scene) const {
    scene.coloring = whole;
    std::vector<Scene> scenes(std::max<std::size_t>(panels.size(), 1), scene);
    for (std::size_t p = 0; p < panels.size(); ++p) {
        scenes[p].coloring = panels[p].coloring;
        scenes[p].look.time = panels[p].time ? panels[p].time : scene.look.time;
        scenes[p].caption = {panels[p].title};
        scenes[p].keyHeight = ownKeys ? Scene::usualKeyHeight : 0;
        scenes[p].repeatsKey = columns > 0 && p % columns > 0;
        if (panels[p].coloring->title != whole->title)
            scenes[p].look.hidden.clear();
    }
    return scenes;
}

std::size_t bestColumns(std::size_t maps, QSizeF room) {
    constexpr double heightOfCaptions = 40;
    const auto heightOfMap = [&](std::size_t columns) {
        const std::size_t rows = divideUp(maps, columns);
        const double gaps = 0.02 * double(rows * columns - maps);
        return (1 - gaps) * std::min(room.width() / double(columns), room.height() / double(rows) - heightOfCaptions);
    };
    return 1 + std::ranges::max(allIndices(maps), {}, [&](Index fewer) { return heightOfMap(fewer + 1); });
}

} // namespace driftmap
