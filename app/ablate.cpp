// driftmap ablate: each difference flipped in turn, as a table and a contact sheet.
#include "app/batch.h"
#include "app/commands.h"
#include "app/wording.h"
#include "engine/base/core/error.h"
#include "engine/base/platform/paths.h"
#include "engine/embedding/settings/rules.h"

#include "app/pictures.h"
#include "engine/formats/load.h"
#include <filesystem>
#include <fmt/format.h>

namespace driftmap {

void ablateCommand(const Invocation& invocation) {
    const Recipe& recipe = invocation.recipe;
    recipe.check();
    const auto data = std::make_shared<Dataset>(loadDataset(recipe.path, recipe.import, consoleProgress()));
    const Settings settings = recipe.settings(data->shape());
    requireDrawable(settings);
    if (std::error_code error; !std::filesystem::create_directories(pathOf(invocation.output), error) && error)
        throw InputError(fmt::format("Cannot make the folder {}: {}.", invocation.output, error.message()));
    const std::string table = invocation.output + "/ablation.csv";
    const std::string sheet = invocation.output + "/ablation.png";
    Outputs outputs({table, sheet}, {inputFiles(recipe.path, recipe.import.read)});

    Ablation ablation(stagesOf(*data, {}, consoleProgress()), settings, data->classes().of);
    std::vector<Trial> trials;
    const auto count = double(ablation.plan().size());
    for (std::size_t t = 0; t < ablation.plan().size(); ++t)
        trials.push_back(ablation.run(t, overallProgress().part(double(t) / count, double(t + 1) / count)));
    printNotes(trials.front().notes);
    outputs.write(table, [&] { return ablationCsv(trials, asFlag); });
    outputs.write(sheet, [&] { return pictureOfTrials(trials, *data, sheet); });
    outputs.commit();
}

} // namespace driftmap
