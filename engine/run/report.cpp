#include "engine/run/report.h"

#include "engine/kernels/instruction_set.h"

#include <nlohmann/json.hpp>

namespace driftmap {

namespace {

using Json = nlohmann::ordered_json;

Json valueJson(const Setting& setting, const std::string& text) {
    return setting.choices.empty() && text != "auto" ? Json::parse(text) : Json(text);
}

Json settingsJson(const Settings& settings) {
    Json json;
    for (const Setting& setting : settingsTable())
        json[std::string(setting.name)] = valueJson(setting, setting.text(settings));
    return json;
}

} // namespace

std::string reportJson(const Run& run) {
    Json json{{"rows", run.data().table.rows},
              {"features", run.data().table.features.columns()},
              {"epochs", run.epoch()},
              {"settings", settingsJson(run.firstSettings())},
              {"changes", Json::array()},
              {"final_settings", settingsJson(run.settings())},
              {"notes", run.notes()},
              {"seconds", {{"read", run.data().secondsToLoad}}},
              {"quality", Json::object()},
              {"threads", threadCount()},
              {"instruction_set", instructionSet()}};
    for (const Change& change : run.log())
        json["changes"].push_back(
            {{"epoch", change.epoch}, {"name", change.name}, {"value", valueJson(findSetting(change.name), change.value)}});
    for (const auto& [stage, seconds] : run.stages().timings.seconds)
        json["seconds"][stage] = seconds;
    return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

} // namespace driftmap
