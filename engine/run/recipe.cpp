#include "engine/run/recipe.h"

#include "engine/core/error.h"

namespace driftmap {

const Preset& Recipe::presetFor(DataKind kind) const {
    return findPreset(!preset.empty() ? preset : kind == DataKind::Graph ? "ws-sne" : "default");
}

Settings Recipe::settings(DataKind kind) const {
    Settings settings = presetFor(kind).settings;
    std::vector<std::string> names;
    for (const auto& [name, value] : chosen) {
        findSetting(name).parse(settings, value);
        names.push_back(name);
    }
    Script(changes).check(settings, names, kind);
    return settings;
}

void Recipe::check() const {
    try {
        settings(DataKind::Graph);
    } catch (const UsageError&) {
        settings(DataKind::Table);
    }
}

Run embed(const Recipe& recipe, const Progress& progress) {
    const auto data = std::make_shared<Dataset>(loadDataset(recipe.path, recipe.import, progress));
    Run run(Stages(data), recipe.settings(data->kind()), progress);
    complete(run, Script(recipe.changes), progress);
    return run;
}

} // namespace driftmap
