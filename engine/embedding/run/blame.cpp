#include "engine/embedding/run/blame.h"

#include "engine/embedding/settings/presets.h"
#include "engine/embedding/settings/rules.h"

#include <algorithm>
#include <array>
#include <fmt/format.h>

namespace driftmap {

namespace {

/// A setting that can ruin a map, unless its value lies in the harmless range.
struct Hazard {
    std::string_view name;
    double harmlessFrom = 1;
    double harmlessTo = 0;
};

/// The most dangerous first.
constexpr auto hazards = std::to_array<Hazard>({{"neighbors", 5, 100},
                                                {"perplexity", 3, 100},
                                                {"repulsion-weight", 0.5, 200},
                                                {"kernel"},
                                                {"order", 0.9, 1.1},
                                                {"loss"},
                                                {"scalar-b", 0.5, 1.5},
                                                {"scalar-a", 0.1, 10},
                                                {"anchor", 0, 2},
                                                {"theta", 0, 1.2},
                                                {"amplify"},
                                                {"learning-rate", 0.5, 1.2},
                                                {"update"},
                                                {"exaggeration", 1, 12},
                                                {"clip"},
                                                {"samples", 5, 200},
                                                {"repulsion"},
                                                {"scalar-sampling"},
                                                {"normalize"},
                                                {"init"}});

/// Lower is likelier to be the cause.
std::ptrdiff_t hazardRank(const Setting& setting, const Settings& settings) {
    return std::ranges::distance(hazards.begin(), std::ranges::find_if(hazards, [&](const Hazard& hazard) {
                                     if (hazard.name != setting.name)
                                         return false;
                                     const double value = setting.field.get(settings);
                                     return value < hazard.harmlessFrom || value > hazard.harmlessTo;
                                 }));
}

/// The settings that act differently from those of `other`, the likeliest cause first.
std::vector<const Setting*> suspectsAgainst(const Settings& other, const Settings& settings, DataKind kind) {
    std::vector<const Setting*> suspects = differences(other, settings);
    std::erase_if(suspects, [&](const Setting* setting) {
        return setting->stage == Stage::Schedule || !whyUnused(*setting, settings, kind).empty();
    });
    std::ranges::stable_sort(suspects, {}, [&](const Setting* setting) { return hazardRank(*setting, settings); });
    return suspects;
}

/// Those with which the run reached `epoch`.
Settings settingsBefore(const RunState& run, int epoch) {
    Settings settings = run.firstSettings;
    for (const Change& change : run.log)
        if (change.epoch < epoch)
            change.applyTo(settings);
    return settings;
}

std::vector<Remedy> undoingChanges(const RunState& run, const Settings& before, DataKind kind) {
    std::vector<Remedy> remedies;
    for (const Setting* setting : suspectsAgainst(before, run.settings, kind)) {
        const auto last = std::ranges::find(run.log.rbegin(), run.log.rend(), setting->name, &Change::name);
        if (last != run.log.rend())
            remedies.push_back({std::string(setting->name), setting->textOfChange(run.settings, before),
                                fmt::format("undoes the change at epoch {}", last->epoch)});
    }
    return remedies;
}

std::vector<Remedy> returningTo(const Settings& method, const Settings& settings, DataKind kind) {
    std::vector<Remedy> remedies;
    for (const Setting* setting : suspectsAgainst(method, settings, kind))
        remedies.push_back({std::string(setting->name), setting->text(method),
                            remedies.empty() ? "is the likeliest cure" : "is the next to try"});
    return remedies;
}

} // namespace

Settings defaultsFor(const Settings& settings, DataKind kind) {
    return findPreset(kind == DataKind::Graph ? "ws-sne" : "default").appliedTo(settings);
}

std::vector<Remedy> remediesForRuin(const RunState& run, DataKind kind) {
    constexpr std::size_t mostRemedies = 2;
    const Settings& settings = run.settings;
    std::vector<Remedy> remedies;
    if (run.verdict.soundEpoch)
        remedies = undoingChanges(run, settingsBefore(run, *run.verdict.soundEpoch), kind);
    if (remedies.empty())
        remedies = returningTo(closestPreset(settings).appliedTo(settings), settings, kind);
    if (remedies.empty())
        remedies = returningTo(defaultsFor(settings, kind), settings, kind);
    if (remedies.empty() && !run.log.empty()) // the cause has been undone, but the points have not found their way back
        remedies.push_back({"init", settings.init == Init::Spectral ? "pca" : "spectral", "starts the points afresh"});
    remedies.resize(std::min(remedies.size(), mostRemedies));
    return remedies;
}

} // namespace driftmap
