#include "engine/embedding/run/twin.h"

namespace driftmap {

Settings withRoomToAct(const Run& run, Settings settings) {
    if (settings != run.settings() && settings.epochs == run.settings().epochs && run.finished())
        settings.epochs.reset();
    return settings;
}

void changeBoth(Run& run, Run* twin, const Settings& settings, const Progress& progress, bool continues) {
    if (!twin)
        return run.change(settings, progress, continues);
    Settings shared = settings;
    for (const Setting* setting : differences(run.settings(), twin->settings())) {
        const bool swaps = !continues && setting->text(twin->settings()) == setting->text(settings);
        setting->copy(swaps ? run.settings() : twin->settings(), shared);
    }
    Run changed = *twin;
    changed.change(withRoomToAct(changed, shared), progress, continues);
    run.change(settings, progress, continues);
    *twin = std::move(changed);
}

} // namespace driftmap
