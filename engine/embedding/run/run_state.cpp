#include "engine/embedding/run/run_state.h"

#include "engine/embedding/settings/rules.h"

namespace driftmap {

void Change::applyTo(Settings& settings) const {
    if (!isOfData())
        findSetting(name).parse(settings, value);
}

std::string Change::briefValue() const {
    return isOfData() ? value.substr(value.find_last_of("/\\") + 1) : value;
}

std::vector<Change> gesturesOf(std::span<const Change> log) {
    std::vector<Change> gestures;
    for (const Change& change : log) {
        const auto begun = std::ranges::find(gestures.rbegin(), gestures.rend(), change.name, &Change::name);
        if (change.continues && begun != gestures.rend())
            begun->value = change.value;
        else
            gestures.push_back(change);
    }
    return gestures;
}

RunState RunState::first(const Settings& settings, const DataShape& shape) {
    return {.firstSettings = settings,
            .settings = settings,
            .stepped = settings,
            .phase = phaseFrom(0, resolve(settings, shape).update)};
}

bool RunState::changePending(DataKind kind) const {
    return stepped != settings && inEffect(stepped, kind) != inEffect(settings, kind);
}

bool RunState::onlyTurned() const {
    Settings turned = stepped;
    turned.normalize = settings.normalize;
    return turned == settings && stepped != settings;
}

Phase RunState::comingPhase(const DataShape& shape) const {
    if (!changePending(shape.kind))
        return phase;
    Phase next = phaseFrom(epoch, resolve(settings, shape).update);
    // Early exaggeration comes back only for a new start, at the wish for it, or when whole islands have to merge or
    // part.
    const bool sameBatches = inEffect(stepped, shape.kind).batch == inEffect(settings, shape.kind).batch;
    if (stepped.init == settings.init && stepped.exaggeration == settings.exaggeration && sameBatches)
        next.exaggeratedUntil = std::min(next.exaggeratedUntil, phase.exaggeratedUntil);
    next.followsDial = stepped.normalize != settings.normalize;
    return next;
}

} // namespace driftmap
