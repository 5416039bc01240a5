#include "engine/embedding/run/script.h"

#include "engine/base/core/error.h"
#include "engine/embedding/run/twin.h"
#include "engine/embedding/settings/rules.h"

#include <charconv>
#include <climits>
#include <fmt/format.h>
#include <set>

namespace driftmap {

PlannedChange PlannedChange::parse(std::string_view text) {
    const std::size_t colon = text.find(':');
    const std::size_t equals = text.find('=', colon);
    if (equals == std::string_view::npos)
        throw UsageError(
            fmt::format("A change is written WHEN:NAME=VALUE, such as 100:normalize=on, not {}.", excerpt(text)));
    PlannedChange change{
        {}, std::string(text.substr(colon + 1, equals - colon - 1)), std::string(text.substr(equals + 1))};
    if (const std::string_view when = text.substr(0, colon); when != "end") {
        int epoch = -1;
        const int latest = static_cast<int>(findSetting("epochs").maximum);
        if (std::from_chars(when.data(), when.data() + colon, epoch).ptr != when.data() + colon || epoch < 0 ||
            epoch > latest)
            throw UsageError(
                fmt::format("In a change, WHEN is an epoch from 0 to {} or \"end\", not {}.", latest, excerpt(when)));
        change.epoch = epoch;
    }
    if (change.isOfData() && change.value.empty())
        throw UsageError("A change of data needs the name of a file.");
    if (change.isOfData())
        return change;
    const Setting& setting = findSetting(change.name);
    if (setting.stage == Stage::Run)
        throw UsageError(fmt::format("{} cannot change during a run.", setting.name),
                         {{std::string(setting.name), "", "sets it for the whole run"}});
    Settings trial;
    setting.parse(trial, change.value);
    return change;
}

Script::Script(const std::vector<Change>& log) {
    for (const Change& change : log)
        pending_.push_back({change.epoch, change.name, change.value});
}

std::vector<PlannedChange> Script::takeDue(int epoch, bool finished) {
    // A change at "end" waits for those that were written before it, and goes with the ones that follow it up to the
    // first that names the same setting again.
    bool atEnd = finished;
    bool pastData = false;
    std::set<std::string> named;
    std::vector<PlannedChange> due;
    for (PlannedChange& change : std::exchange(pending_, {})) {
        bool isDue = !pastData && (change.epoch ? *change.epoch <= epoch : atEnd && named.insert(change.name).second);
        if (isDue && change.isOfData()) {
            pastData = true;
            isDue = due.empty();
        }
        atEnd &= isDue && !change.epoch;
        (isDue ? due : pending_).push_back(std::move(change));
    }
    return due;
}

std::optional<PlannedChange> Script::dueData(const Run& run) const {
    const std::vector<PlannedChange> due = Script(*this).takeDue(run.epoch(), run.finished());
    return !due.empty() && due[0].isOfData() ? std::optional(due[0]) : std::nullopt;
}

void Script::passDueData(const Run& run) {
    if (dueData(run))
        takeDue(run.epoch(), run.finished());
}

void Script::check(RunState state, const std::vector<std::string>& chosen, const DataShape& shape) const {
    std::vector<std::string> idle = chosen;
    const auto whyIdle = [&](const std::string& name) {
        return whyUnused(findSetting(name), state.settings, shape.kind);
    };
    for (Script rest = *this;;) {
        requireConsistent(state.settings);
        std::erase_if(idle, [&](const std::string& name) { return whyIdle(name).empty(); });
        if (rest.empty())
            break;
        const Phase phase = state.comingPhase(shape);
        const std::vector<PlannedChange> due = rest.takeDue(state.epoch, state.epoch >= phase.end);
        for (const PlannedChange& change : due) {
            if (change.isOfData()) {
                state.phase = phaseFrom(state.epoch, resolve(state.settings, shape).update);
                continue;
            }
            findSetting(change.name).parse(state.settings, change.value);
            idle.push_back(change.name);
        }
        if (due.empty()) { // on to the next epoch at which something may be due
            state.phase = phase;
            state.stepped = state.settings;
            state.epoch = phase.end > state.epoch ? phase.end : INT_MAX;
            for (const PlannedChange& change : rest.pending_)
                state.epoch = std::min(state.epoch, change.epoch.value_or(INT_MAX));
        }
    }
    if (!idle.empty())
        throw UsageError(whyIdle(idle.front()));
    requireEpochsLeft(state.settings);
}

void Script::requireEpochsLeft(const Settings& last) const {
    const auto changesLength = [](const PlannedChange& change) { return change.name == "epochs"; };
    if (!last.epochs || std::ranges::any_of(pending_, changesLength))
        return;
    for (const PlannedChange& change : pending_)
        if (change.epoch.value_or(*last.epochs) >= *last.epochs)
            throw UsageError(fmt::format("With {} epochs, no epoch is left for {}={} to act on. Name an earlier one.",
                                         *last.epochs, change.name, change.value),
                             {{"epochs", "auto", "lets the run go on until it has settled"}});
}

bool Script::prepare(Run& run, const Progress& progress, Run* twin) {
    while (!empty()) {
        Script rest = *this; // so that a change that fails is still to come
        const std::vector<PlannedChange> due = rest.takeDue(run.epoch(), run.finished());
        if (due.empty())
            break;
        if (due[0].isOfData())
            return false;
        Settings settings = run.settings();
        for (const PlannedChange& change : due)
            findSetting(change.name).parse(settings, change.value);
        changeBoth(run, twin, settings, progress);
        *this = std::move(rest);
    }
    return !run.finished() || !empty();
}

Script complete(Run& run, Script script, const Progress& progress, std::optional<int> stop, Run* twin) {
    std::optional<std::size_t> announced;
    while (script.prepare(run, progress, twin) && run.epoch() < stop.value_or(INT_MAX)) {
        if (std::exchange(announced, run.log().size()) != run.log().size())
            progress.stage("Optimizing");
        progress.report(double(run.epoch()) / std::max(run.epoch() + 1, run.lastEpoch()));
        run.step(progress);
        if (twin && !twin->finished())
            twin->step(progress);
    }
    while (twin && !twin->finished() && !script.dueData(run) && twin->epoch() < stop.value_or(INT_MAX))
        twin->step(progress);
    return script;
}

} // namespace driftmap
