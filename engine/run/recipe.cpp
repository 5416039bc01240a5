#include "engine/run/recipe.h"

#include "engine/settings/presets.h"

namespace driftmap {

Settings Recipe::settings() const {
    Settings settings = findPreset(preset).settings;
    std::vector<std::string> names;
    for (const auto& [name, value] : chosen) {
        findSetting(name).parse(settings, value);
        names.push_back(name);
    }
    Script(changes).check(settings, names);
    return settings;
}

Run embed(const Recipe& recipe, const Progress& progress) {
    const Settings settings = recipe.settings();
    Run run(Stages(std::make_shared<Dataset>(loadDataset(recipe.path, recipe.import, progress))), settings, progress);
    complete(run, Script(recipe.changes), progress);
    return run;
}

} // namespace driftmap
