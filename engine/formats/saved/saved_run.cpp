#include "engine/formats/saved/saved_run.h"

#include "engine/formats/saved/saved_data.h"
#include "engine/formats/saved/saved_layouts.h"
#include "engine/map/recipe.h"

#include <nlohmann/json.hpp>

namespace driftmap {

namespace {

Json settingsToJson(const Settings& settings) {
    Json json;
    for (const Setting& setting : settingsTable())
        json[std::string(setting.name)] = setting.text(settings);
    return json;
}

/// A setting that the file does not name is as it was before it existed.
Settings settingsFromJson(const Json& json) {
    Settings settings = plainSettings();
    for (const auto& [name, value] : json.get<std::map<std::string, std::string>>())
        findSetting(name).parse(settings, value);
    return settings;
}

} // namespace

Json runToJson(const RunState& run, std::string& layouts) {
    const auto store = [&](const std::shared_ptr<const Layout>& layout) {
        return layout ? storeLayout(*layout, layouts) : Json();
    };
    const Motion motion = run.optimizerState.motion();
    Json json{{"first_settings", settingsToJson(run.firstSettings)},
              {"settings", settingsToJson(run.settings)},
              {"stepped_settings", settingsToJson(run.stepped)},
              {"changes", Json::array()},
              {"notes", notesToJson(run.notes)},
              {"epoch", run.epoch},
              {"phase", {run.phase.begin, run.phase.end, run.phase.exaggeratedUntil}},
              {"follows_dial", run.phase.followsDial},
              {"growth", run.growth},
              {"positions", store(motion.positions)},
              {"velocities", store(motion.velocities)},
              {"gains", store(motion.gains)},
              {"tree_basis", store(motion.basis)}};
    if (run.tie)
        json["tie"] = {{"places", storeLayout(run.tie->places, layouts)},
                       {"holds", storeValues(run.tie->holds, layouts)},
                       {"settings", settingsToJson(run.tie->settings)}};
    if (run.moved)
        json["moved"] = storeValues(*run.moved, layouts);
    if (run.verdict.ruin)
        json["ruin"] = notesToJson({*run.verdict.ruin});
    if (run.verdict.soundEpoch)
        json["sound_epoch"] = *run.verdict.soundEpoch;
    for (const Change& change : run.log) {
        if (change.continues)
            json["continuing_changes"].push_back(json["changes"].size());
        json["changes"].push_back(PlannedChange{change.epoch, change.name, change.value}.text());
    }
    return json;
}

RunState runFromJson(const Json& json, std::string_view layouts, std::size_t points) {
    RunState run{settingsFromJson(json.at("first_settings")), settingsFromJson(json.at("settings")),
                 settingsFromJson(json.at("stepped_settings"))};
    const auto load = [&](const Json& offset) -> std::shared_ptr<const Layout> {
        if (offset.is_null())
            return nullptr;
        return std::make_shared<Layout>(loadLayout(offset, layouts, points, run.settings.dimensions));
    };
    Motion motion{load(json.at("positions")), load(json.at("velocities")), load(json.at("gains")),
                  load(json.value("tree_basis", Json()))};
    expect(motion.positions != nullptr, "a run has no positions");
    if (!motion.velocities)
        motion.velocities = std::make_shared<Layout>(points, run.settings.dimensions);
    run.optimizerState = OptimizerState(std::move(motion));
    for (const std::string& text : json.at("changes").get<std::vector<std::string>>()) {
        const PlannedChange change = PlannedChange::parse(text);
        run.log.push_back({change.epoch.value_or(0), change.name, change.value});
    }
    for (const std::size_t index : json.value("continuing_changes", std::vector<std::size_t>())) {
        expect(index < run.log.size(), "a change is missing");
        run.log[index].continues = true;
    }
    const auto loadShares = [&](const Json& place, bool mayBeUnknown) {
        auto shares = loadValues<std::vector<float>>(place, layouts, points);
        expect(std::ranges::all_of(
                   shares, [&](float share) { return std::isnan(share) ? mayBeUnknown : share >= 0 && share <= 1; }),
               "a share is out of range");
        return shares;
    };
    if (const Json tie = json.value("tie", Json()); !tie.is_null())
        run.tie = std::make_shared<Tie>(Tie{loadLayout(tie.at("places"), layouts, points, run.settings.dimensions),
                                            loadShares(tie.at("holds"), false), settingsFromJson(tie.at("settings"))});
    if (json.contains("moved"))
        run.moved = std::make_shared<std::vector<float>>(loadShares(json["moved"], true));
    const auto phase = json.at("phase").get<std::array<int, 3>>();
    run.phase = {phase[0], phase[1], phase[2], json.value("follows_dial", false)};
    run.notes = notesFromJson(json.at("notes"));
    if (const Notes ruin = notesFromJson(json.value("ruin", Json::array())); !ruin.empty())
        run.verdict.ruin = ruin.front();
    if (json.contains("sound_epoch"))
        run.verdict.soundEpoch = json.at("sound_epoch").get<int>();
    run.epoch = json.at("epoch").get<int>();
    expect(std::min({run.epoch, phase[0], phase[1]}) >= 0 && std::max(run.epoch, phase[1]) < 1'000'000'000,
           "an epoch is out of range");
    run.growth = json.value("growth", std::min(1.0, run.epoch / std::max(1.0, double(phase[1]))));
    expect(run.growth >= 0 && run.growth < 1e12, "the growth is out of range");
    return run;
}

Json withTrueDimensions(Json pin, std::string_view layouts, std::size_t points) {
    const std::size_t axes = layouts.substr(pin.at("positions").get<std::size_t>()).size() / (points * sizeof(float));
    if (axes < std::size_t(settingsFromJson(pin.at("settings")).dimensions))
        for (const char* key : {"first_settings", "settings", "stepped_settings"})
            pin[key]["dimensions"] = std::to_string(axes);
    return pin;
}

} // namespace driftmap
