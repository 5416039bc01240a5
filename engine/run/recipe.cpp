#include "engine/run/recipe.h"

namespace driftmap {

Settings Recipe::settings() const {
    Settings settings;
    for (const auto& [name, value] : chosen)
        findSetting(name).parse(settings, value);
    Script(changes).check(settings);
    return settings;
}

Run embed(const Recipe& recipe, const Progress& progress) {
    const Settings settings = recipe.settings();
    Run run(Stages(std::make_shared<Dataset>(loadDataset(recipe.path, recipe.import, progress))), settings, progress);
    complete(run, Script(recipe.changes), progress);
    return run;
}

} // namespace driftmap
