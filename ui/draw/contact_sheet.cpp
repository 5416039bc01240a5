#include "ui/draw/contact_sheet.h"

#include "engine/map/view/method_name.h"

namespace driftmap {

QString trialTitle(const Trial& trial) {
    return trial.onDial ? qtText(methodName(trial.settings)) : qtText(trial.title());
}

Scene trialScene(const Trial& trial, const std::shared_ptr<const Coloring>& coloring) {
    Scene scene{trial.layout, coloring, Camera::facing(*trial.layout), {trialTitle(trial), scoresText(trial.scores)}};
    scene.scaleBar = trial.onDial;
    scene.edges = trial.network;
    scene.look.edges = true;
    scene.look.classNames = false;
    return scene;
}

Figure contactSheet(std::span<const Trial> trials, const std::shared_ptr<const Coloring>& coloring) {
    Figure figure;
    for (const Trial& trial : trials)
        figure.scenes.push_back(trialScene(trial, coloring));
    figure.columns = contactSheetColumns;
    return figure;
}

} // namespace driftmap
