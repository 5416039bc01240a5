#include "engine/settings/presets.h"

#include "engine/core/error.h"
#include "engine/core/text.h"

#include <fmt/format.h>

namespace driftmap {

namespace {

using Values = std::initializer_list<std::pair<std::string_view, std::string_view>>;

Settings with(Settings settings, Values values) {
    for (const auto& [name, value] : values)
        findSetting(name).parse(settings, value);
    return settings;
}

Settings allOnOneSide(std::string_view Setting::*side) {
    Settings settings;
    for (const Setting& setting : settingsTable())
        if (setting.section == Section::Difference)
            setting.parse(settings, setting.*side);
    return settings;
}

} // namespace

std::span<const Preset> presets() {
    static const Settings gdr = with({}, {{"amplify", "gdr"}, {"samples", "1"}, {"neighbor-search", "approximate"}});
    static const std::vector<Preset> table{
        {"default", "Tuned to give either picture quickly and faithfully.", {}},
        {"tsne", "Barnes-Hut t-SNE: every switch on t-SNE's side.",
         with(allOnOneSide(&Setting::tsne), {{"repulsion-weight", "1"}})},
        {"umap", "UMAP: every switch on its side.",
         with(allOnOneSide(&Setting::umap), {{"samples", "5"}, {"repulsion-weight", "5"}})},
        {"gdr", "GDR as Draganov and others published it: one push for each tie.", gdr},
        {"gdr-accelerated", "GDR that also visits weak ties less often.", with(gdr, {{"scalar-sampling", "both"}})},
    };
    return table;
}

const Preset& findPreset(std::string_view name) {
    std::vector<std::string_view> names;
    for (const Preset& preset : presets()) {
        if (preset.name == name)
            return preset;
        names.push_back(preset.name);
    }
    throw UsageError(fmt::format("There is no preset {}. There are: {}.", excerpt(name), fmt::join(names, ", ")));
}

Settings Preset::appliedTo(const Settings& present) const {
    Settings result = settings;
    result.metric = present.metric;
    result.epochs = present.epochs;
    result.dimensions = present.dimensions;
    result.seed = present.seed;
    return result;
}

} // namespace driftmap
