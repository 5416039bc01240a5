// driftmap download: fetches a model ahead of its use.
#include "app/commands.h"
#include "app/console.h"
#include "engine/media/hub.h"
#include "engine/media/models.h"
#include "engine/media/onnx_session.h"

namespace driftmap {

namespace {

void downloadUnlessAtHand(const std::string& name) {
    if (name == "none" || name == "auto" || isModelAtHand(name))
        return;
    requireOnnxRuntime();
    const HubModel model = HubModel::named(name);
    printLine(name + " is " + termsOfDownload(model.bytes(), model.license) + '.');
    model.download(consoleProgress());
}

} // namespace

void downloadCommand(const Invocation& invocation) {
    downloadUnlessAtHand(invocation.recipe.path);
    printLine(openModel(invocation.recipe.path)->name + " is ready.");
}

void downloadNamedModels(const Recipe& recipe) {
    if (const auto chosen = recipe.chosen.find("model"); chosen != recipe.chosen.end())
        downloadUnlessAtHand(chosen->second);
    for (const PlannedChange& change : recipe.changes)
        if (change.name == "model")
            downloadUnlessAtHand(change.value);
}

} // namespace driftmap
