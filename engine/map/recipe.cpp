#include "engine/map/recipe.h"

#include "engine/base/core/error.h"
#include "engine/base/core/limits.h"
#include "engine/base/platform/paths.h"
#include "engine/base/platform/process.h"
#include "engine/embedding/plan/tuning.h"
#include "engine/embedding/prepare/integration.h"
#include "engine/embedding/settings/rules.h"
#include "engine/embedding/table/column_groups.h"
#include "engine/map/cells/records.h"

#include <filesystem>

namespace driftmap {

namespace {

Settings suitedTo(const Preset& preset, const DataShape& shape) {
    Settings settings = preset.settings;
    if (shape.usualMetric != Metric::Euclidean)
        settings.metric = shape.usualMetric;
    return settings;
}

} // namespace

std::vector<std::string> Recipe::chosenBatch() const {
    Settings trial;
    if (chosen.contains("batch"))
        trial.set("batch", chosen.at("batch"));
    return trial.batch;
}

const Preset& Recipe::presetFor(DataKind kind) const {
    return findPreset(!preset.empty() ? preset : kind == DataKind::Graph ? "ws-sne" : "default");
}

Settings Recipe::settings(const DataShape& shape) const {
    Settings settings = suitedTo(presetFor(shape.kind), shape);
    std::vector<std::string> names;
    for (const auto& [name, value] : chosen) {
        findSetting(name).parse(settings, value);
        names.push_back(name);
    }
    Script(changes).check(RunState::first(settings, shape), names, shape);
    return settings;
}

void Recipe::requireOnlyChanges() const {
    if (chosen.size() > chosen.count("device") || !preset.empty() || import != ImportOptions())
        throw UsageError(path + " is a saved map, with its own settings.", {{"at", "end:NAME=VALUE", "changes one"}});
}

void Recipe::requireColumnsOf(const Table& table) const {
    for (const PlannedChange& change : changes) {
        if (change.isOfData())
            return;
        Settings trial;
        trial.set(change.name, change.value);
        columnWeights(table, trial.columnWeights);
        chosenByColumn(table, trial.columnScales);
        chosenByColumn(table, trial.missingValues);
        for (const std::string& name : trial.batch)
            findBatchColumn(table, name);
    }
}

void Recipe::applyDevice(RunState& run) const {
    if (const auto device = chosen.find("device"); device != chosen.end())
        run.settings.set(device->first, device->second);
}

void Recipe::check() const {
    // The size decides where a run ends, and so whether a change at its end comes before or after another.
    for (const DataKind kind : {DataKind::Graph, DataKind::Table}) {
        for (const std::size_t points : {std::size_t{3}, tuning::largestSmallUmap, maxRows}) {
            try {
                settings({kind, points});
                return;
            } catch (const UsageError&) {
                if (kind == DataKind::Table && points == maxRows)
                    throw;
            }
        }
    }
}

Recipe recipeOf(const Origin& data, const Preset& preset, const Settings& first, std::span<const Change> log,
                int epoch) {
    while (!log.empty() && (log.back().epoch > epoch || (log.back().epoch == epoch && !log.back().isOfData())))
        log = log.first(log.size() - 1); // other data is on show at once, and a setting acts from the next epoch
    // Each change's settings once all of its epoch's changes are made.
    std::vector<Settings> states{first};
    for (const Change& change : log)
        change.applyTo(states.emplace_back(states.back()));
    for (std::size_t c = log.size(); c-- > 1;)
        if (log[c - 1].epoch == log[c].epoch)
            states[c] = states[c + 1];
    const auto mattersFrom = [&](const Setting& setting, std::size_t state) {
        return std::any_of(states.begin() + std::ptrdiff_t(state), states.end(), [&](const Settings& settings) {
            return whyUnused(setting, settings, data.shape.kind).empty();
        });
    };
    Recipe recipe{data.path, data.options, std::string(preset.name)};
    Settings chosen = first;
    if (chosen.scale != Scale::Auto) // one flag serves the import option and the setting
        recipe.import.scale = std::exchange(chosen.scale, Scale::Auto);
    for (const Setting* setting : differences(suitedTo(preset, data.shape), chosen))
        if (mattersFrom(*setting, 0))
            recipe.chosen[std::string(setting->name)] = setting->text(first);
    for (std::size_t c = 0; c < log.size(); ++c)
        if (log[c].isOfData() || mattersFrom(findSetting(log[c].name), c + 1))
            recipe.changes.push_back({log[c].epoch, log[c].name, log[c].value});
    return recipe;
}

std::string commandOf(const Recipe& recipe, std::optional<int> stop) {
    std::string command =
        "driftmap embed " + quotedForShell(std::filesystem::absolute(pathOf(recipe.path)).string()) + " -o map.csv";
    const auto add = [&](std::string_view name, const std::string& value) {
        command += " --" + std::string(name) + (value.starts_with('-') ? '=' : ' ') + quotedForShell(value);
    };
    for (const ImportOption& option : importOptions()) {
        std::string list;
        for (const std::string& value : option.get(recipe.import))
            list += (list.empty() ? "" : ",") + (option.title.empty() ? csvCell(value) : value);
        if (option.name == "transpose" && !list.empty())
            command += list == "yes" ? " --transpose" : " --no-transpose";
        else if (!list.empty())
            add(option.name, option.name == "labels" ? std::filesystem::absolute(pathOf(list)).string() : list);
    }
    add("preset", recipe.preset);
    for (const auto& [name, value] : recipe.chosen)
        add(name, value);
    for (const PlannedChange& change : recipe.changes)
        add("at", change.text());
    if (stop)
        add("stop", std::to_string(*stop));
    return command;
}

} // namespace driftmap
