#include "engine/run/script.h"

#include "engine/core/error.h"
#include "engine/settings/rules.h"

#include <charconv>
#include <climits>
#include <fmt/core.h>
#include <set>

namespace driftmap {

PlannedChange PlannedChange::parse(std::string_view text) {
    const std::size_t colon = text.find(':');
    const std::size_t equals = text.find('=', colon);
    if (equals == std::string_view::npos)
        throw UsageError(fmt::format("--at takes WHEN:NAME=VALUE, such as 100:normalize=on, not {}.", excerpt(text)));
    PlannedChange change{
        {}, std::string(text.substr(colon + 1, equals - colon - 1)), std::string(text.substr(equals + 1))};
    if (const std::string_view when = text.substr(0, colon); when != "end") {
        int epoch = -1;
        const int latest = static_cast<int>(findSetting("epochs").maximum);
        if (std::from_chars(when.data(), when.data() + colon, epoch).ptr != when.data() + colon || epoch < 0 ||
            epoch > latest)
            throw UsageError(
                fmt::format("In --at, WHEN is an epoch from 0 to {} or \"end\", not {}.", latest, excerpt(when)));
        change.epoch = epoch;
    }
    const Setting& setting = findSetting(change.name);
    if (setting.stage == Stage::Run)
        throw UsageError(fmt::format("{0} cannot change during a run. Use --{0}.", setting.name));
    Settings trial;
    setting.parse(trial, change.value);
    return change;
}

Script::Script(const std::vector<Change>& log) {
    for (const Change& change : log)
        pending_.push_back({change.epoch, change.name, change.value});
}

void Script::check(const Settings& first, const std::vector<std::string>& chosen, DataKind kind) const {
    std::vector<PlannedChange> ordered = pending_;
    std::ranges::stable_sort(ordered, {}, [](const PlannedChange& change) { return change.epoch.value_or(INT_MAX); });
    Settings settings = first;
    std::vector<std::string> idle = chosen;
    const auto takeEffect = [&] {
        requireConsistent(settings);
        std::erase_if(idle,
                      [&](const std::string& name) { return whyUnused(findSetting(name), settings, kind).empty(); });
    };
    for (std::optional<int> epoch = -1; const PlannedChange& change : ordered) {
        if (std::exchange(epoch, change.epoch) != change.epoch || (!epoch && change.name == "normalize"))
            takeEffect();
        findSetting(change.name).parse(settings, change.value);
        idle.push_back(change.name);
    }
    takeEffect();
    if (!idle.empty())
        throw UsageError(whyUnused(findSetting(idle.front()), settings, kind));

    const auto changesLength = [](const PlannedChange& change) { return change.name == "epochs"; };
    if (!settings.epochs || std::ranges::any_of(pending_, changesLength))
        return;
    for (const PlannedChange& change : pending_)
        if (change.epoch.value_or(*settings.epochs) >= *settings.epochs)
            throw UsageError(
                fmt::format("With --epochs {}, no epoch is left for {}={} to act on. Name an earlier epoch "
                            "in --at, or leave --epochs out so that the run goes on until it has settled.",
                            *settings.epochs, change.name, change.value));
}

bool Script::prepare(Run& run, const Progress& progress) {
    while (!pending_.empty()) {
        // A change at "end" waits for those that were written before it, and goes with the ones that follow it up to
        // the first that names the same setting again.
        bool atEnd = run.finished();
        std::set<std::string> named;
        std::vector<PlannedChange> later;
        Settings settings = run.settings();
        for (const PlannedChange& change : pending_) {
            if (change.epoch ? *change.epoch <= run.epoch() : atEnd && named.insert(change.name).second) {
                findSetting(change.name).parse(settings, change.value);
                atEnd &= !change.epoch;
            } else {
                later.push_back(change);
                atEnd = false;
            }
        }
        if (later.size() == pending_.size())
            break;
        run.change(settings, progress);
        pending_ = std::move(later);
    }
    return !run.finished() || !pending_.empty();
}

Script complete(Run& run, Script script, const Progress& progress, std::optional<int> stop) {
    std::optional<std::size_t> announced;
    while (script.prepare(run, progress) && run.epoch() < stop.value_or(INT_MAX)) {
        if (std::exchange(announced, run.log().size()) != run.log().size())
            progress.stage("Optimizing");
        progress.report(double(run.epoch()) / std::max(run.epoch() + 1, run.lastEpoch()));
        run.step(progress);
    }
    return script;
}

} // namespace driftmap
