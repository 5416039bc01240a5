#include "engine/embedding/settings/presets.h"

#include "engine/base/core/error.h"
#include "engine/base/core/text.h"

#include <algorithm>
#include <fmt/format.h>
#include <fmt/ranges.h>

namespace driftmap {

namespace {

using Choices = std::initializer_list<std::pair<std::string_view, std::string_view>>;

Settings with(Settings settings, Choices values) {
    for (const auto& [name, value] : values)
        findSetting(name).parse(settings, value);
    return settings;
}

Settings allOnOneSide(std::string_view Setting::*side) {
    Settings settings = plainSettings();
    for (const Setting& setting : settingsTable())
        if (setting.section == Section::Difference)
            setting.parse(settings, setting.*side);
    return settings;
}

} // namespace

Settings plainSettings() {
    return {.affinity = Affinity::Exponential, .autoAnchor = false};
}

std::span<const Preset> presets() {
    static const Settings gdr = with(plainSettings(), {{"init", "spectral"},
                                                       {"symmetrize", "fuzzy"},
                                                       {"amplify", "gdr"},
                                                       {"repulsion", "sampled"},
                                                       {"samples", "1"},
                                                       {"neighbor-search", "approximate"}});
    // Yang and others use the symmetrized graph of the 10 nearest neighbors, and Barnes-Hut.
    static const Settings drawing = with(plainSettings(), {{"init", "spectral"},
                                                           {"symmetrize", "fuzzy"},
                                                           {"affinity", "uniform"},
                                                           {"neighbors", "11"},
                                                           {"repulsion", "barnes-hut"},
                                                           {"theta", "0.8"}});
    static const Settings elastic = with(drawing, {{"kernel", "gaussian"}, {"loss", "beta"}});
    static const Settings quadLog = with(drawing, {{"kernel", "power"}, {"loss", "beta"}, {"order", "0"}});
    static const Settings byRow = with(plainSettings(), {{"normalize", "row"},
                                                         {"kernel", "gaussian"},
                                                         {"affinity", "gaussian"},
                                                         {"pseudo-distance", "off"},
                                                         {"repulsion", "barnes-hut"}});
    static const std::vector<Preset> table{
        {"default", "Driftmap’s default", "Tuned to give either picture quickly and faithfully.", {}},
        {"tsne", "Classic t-SNE", "Barnes-Hut t-SNE: every switch on t-SNE's side.",
         with(allOnOneSide(&Setting::tsne), {{"repulsion-weight", "1"}})},
        {"umap", "Classic UMAP", "UMAP: every switch on its side.",
         with(allOnOneSide(&Setting::umap), {{"samples", "5"}, {"repulsion-weight", "5"}})},
        {"gdr", "GDR", "GDR as Draganov and others published it: one negative sample for each edge.", gdr},
        {"gdr-accelerated", "GDR, accelerated", "GDR that also samples weak edges less often.",
         with(gdr, {{"scalar-sampling", "both"}})},
        {"ws-sne", "ws-SNE, for networks", "t-SNE with edge repulsion, after Yang and others. The default for graphs.",
         with(drawing, {{"normalize", "on"}, {"edge-repulsion", "on"}})},
        {"sne", "Symmetric SNE", "Symmetric SNE: Elastic Embedding, normalized.", with(elastic, {{"normalize", "on"}})},
        {"row-sne", "Original SNE", "Hinton and Roweis's SNE, which is normalized by row.", byRow},
        {"nerv", "NeRV", "Venna and others' NeRV, which trades missed neighbors against false ones.",
         with(byRow, {{"tradeoff", "0.5"}})},
        {"elastic", "Elastic Embedding", "Elastic Embedding: springs, and a repulsion that reaches only nearby.",
         elastic},
        {"linlog", "LinLog", "Noack's LinLog, in which distance shows how weakly groups are connected.",
         with(quadLog, {{"power", "1"}})},
        {"quadlog", "QuadLog", "Springs against a logarithmic repulsion.", quadLog},
        {"gamma-quadlog", "QuadLog, normalized", "QuadLog, normalized.", with(quadLog, {{"normalize", "on"}})},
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

const Preset& closestPreset(const Settings& settings) {
    return *std::ranges::min_element(
        presets(), {}, [&](const Preset& preset) { return differences(preset.settings, settings).size(); });
}

Settings Preset::appliedTo(const Settings& present) const {
    Settings result = settings;
    result.scale = present.scale;
    result.columnWeights = present.columnWeights;
    result.columnScales = present.columnScales;
    result.missingValues = present.missingValues;
    result.batch = present.batch;
    result.integrate = present.integrate;
    result.model = present.model;
    result.metric = present.metric;
    result.epochs = present.epochs;
    result.dimensions = present.dimensions;
    result.seed = present.seed;
    result.device = present.device;
    return result;
}

} // namespace driftmap
