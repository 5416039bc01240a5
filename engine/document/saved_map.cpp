#include "engine/document/saved_map.h"

#include "engine/core/error.h"
#include "engine/core/limits.h"
#include "engine/core/ranges.h"
#include "engine/document/saved_data.h"
#include "engine/io/stream/input_file.h"

#include <bit>
#include <cstring>
#include <filesystem>
#include <fmt/format.h>
#include <nlohmann/json.hpp>
#include <zlib.h>

namespace driftmap {

namespace {

namespace fs = std::filesystem;

// docs/saved-maps.md describes the format.
constexpr std::string_view savedMagic = "\x89"
                                        "DRIFTMAP\r\n\x1A";
constexpr std::uint32_t savedVersion = 2;
constexpr std::size_t savedHeaderBytes = 24;
static_assert(std::endian::native == std::endian::little);

template <typename Number>
void appendNumber(std::string& bytes, Number number) {
    bytes.append(reinterpret_cast<const char*>(&number), sizeof number);
}

template <typename Number>
Number numberAt(std::string_view bytes, std::size_t at) {
    Number number{};
    std::memcpy(&number, &bytes[at], sizeof number);
    return number;
}

std::uint32_t crcOf(std::string_view bytes) {
    return std::uint32_t(crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
}

Json settingsToJson(const Settings& settings) {
    Json json;
    for (const Setting& setting : settingsTable())
        json[std::string(setting.name)] = setting.text(settings);
    return json;
}

/// A setting that the file does not name keeps its default.
Settings settingsFromJson(const Json& json) {
    Settings settings;
    for (const auto& [name, value] : json.get<std::map<std::string, std::string>>())
        findSetting(name).parse(settings, value);
    return settings;
}

Json runToJson(const RunState& run, std::string& layouts) {
    const auto store = [&](const std::shared_ptr<const Layout>& layout) {
        if (!layout)
            return Json();
        layouts.append(reinterpret_cast<const char*>(layout->values().data()), layout->values().size_bytes());
        return Json(layouts.size() - layout->values().size_bytes());
    };
    const Motion motion = run.optimizerState.motion();
    Json json{{"first_settings", settingsToJson(run.firstSettings)},
              {"settings", settingsToJson(run.settings)},
              {"stepped_settings", settingsToJson(run.stepped)},
              {"changes", Json::array()},
              {"notes", notesToJson(run.notes)},
              {"epoch", run.epoch},
              {"phase", {run.phase.begin, run.phase.end, run.phase.exaggeratedUntil}},
              {"positions", store(motion.positions)},
              {"velocities", store(motion.velocities)},
              {"gains", store(motion.gains)},
              {"tree_basis", store(motion.basis)}};
    for (const Change& change : run.log)
        json["changes"].push_back(PlannedChange{change.epoch, change.name, change.value}.text());
    return json;
}

RunState runFromJson(const Json& json, std::string_view layouts, std::size_t points) {
    RunState run{settingsFromJson(json.at("first_settings")), settingsFromJson(json.at("settings")),
                 settingsFromJson(json.at("stepped_settings"))};
    const auto load = [&](const Json& offset) -> std::shared_ptr<const Layout> {
        if (offset.is_null())
            return nullptr;
        const std::string_view bytes = layouts.substr(offset.get<std::size_t>());
        expect(bytes.size() >= points * sizeof(float) * std::size_t(run.settings.dimensions), "a layout is cut short");
        auto layout = std::make_shared<Layout>(points, run.settings.dimensions);
        std::memcpy(layout->values().data(), bytes.data(), layout->values().size_bytes());
        expect(std::ranges::all_of(layout->values(), [](float value) { return std::abs(value) < 1e15F; }),
               "a layout is not finite");
        return layout;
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
    const auto phase = json.at("phase").get<std::array<int, 3>>();
    run.phase = {phase[0], phase[1], phase[2]};
    run.notes = notesFromJson(json.at("notes"));
    run.epoch = json.at("epoch").get<int>();
    expect(std::min({run.epoch, phase[0], phase[1]}) >= 0 && std::max(run.epoch, phase[1]) < 1'000'000'000,
           "an epoch is out of range");
    return run;
}

Json labelingToJson(const Labeling& labeling) {
    std::vector<std::vector<Index>> members(labeling.classes.size());
    for (Index row = 0; row < labeling.of.size(); ++row)
        if (labeling.of[row] != Labeling::none)
            members[labeling.of[row]].push_back(row);
    Json json = Json::array();
    for (std::size_t c = 0; c < members.size(); ++c)
        json.push_back({{"name", labeling.classes[c].name},
                        {"color", labeling.classes[c].color},
                        {"rows", formatRanges(members[c])}});
    return json;
}

std::shared_ptr<const Labeling> labelingFromJson(const Json& json, std::size_t rows) {
    if (json.empty())
        return nullptr;
    auto labeling = std::make_shared<Labeling>(rows);
    for (const Json& entry : json) {
        for (const Index row : parseRanges(entry.at("rows").get<std::string>(), rows))
            labeling->of[row] = Index(labeling->classes.size());
        labeling->classes.push_back({entry.at("name"), entry.at("color")});
    }
    return labeling;
}

fs::path folderOf(const std::string& path) {
    return fs::weakly_canonical(fs::absolute(path)).parent_path();
}

} // namespace

bool isSavedMap(const std::string& path) {
    std::error_code error;
    return path.ends_with(".driftmap") ||
           (fs::is_regular_file(path, error) && InputFile(path).peek(savedMagic.size()) == savedMagic);
}

std::string encodeSavedMap(const SavedMap& map, const std::string& path) {
    std::string layouts;
    Json json{{"data", dataToJson(*map.data, folderOf(path))},
              {"preset", map.preset},
              {"run", runToJson(map.run, layouts)},
              {"pending", Json::array()},
              {"pins", Json::array()},
              {"pin_source", map.pinSource},
              {"view", Json::parse(map.view)}};
    // Only data that has been read knows its decisions.
    if (std::optional<ImportOptions> decided =
            map.data->table->detected.empty() ? map.decided : map.data->decidedOptions()) {
        decided->read.labelsFile.clear();
        json["decided"] = optionsToJson(*decided);
    }
    for (const PlannedChange& change : map.pending)
        json["pending"].push_back(change.text());
    json["resolution"] = map.findings.resolution;
    if (map.findings.clusters)
        json["clusters"] = labelingToJson(*map.findings.clusters);
    if (map.findings.labels)
        json["labels"] = labelingToJson(*map.findings.labels);
    if (map.twin)
        json["twin"] = runToJson(*map.twin, layouts);
    if (map.pin)
        json["pins"].push_back(runToJson(*map.pin, layouts));
    const std::string text = json.dump(-1, ' ', false, Json::error_handler_t::replace);
    std::string bytes(savedMagic);
    appendNumber(bytes, savedVersion);
    appendNumber(bytes, std::uint64_t{text.size()});
    bytes.append(text).append(layouts);
    appendNumber(bytes, crcOf(bytes));
    return bytes;
}

SavedMap readSavedMap(const std::string& path) {
    return decodeSavedMap(InputFile(path).readAll(), path);
}

SavedMap decodeSavedMap(std::string_view bytes, const std::string& path) {
    if (!bytes.starts_with(savedMagic) || bytes.size() < savedHeaderBytes + 4)
        throw InputError(fmt::format("{} is not a saved map, or its start is damaged.", path));
    if (const auto version = numberAt<std::uint32_t>(bytes, savedMagic.size()); version > savedVersion)
        throw InputError(fmt::format("{} was saved by a newer Driftmap, in format {}. This one reads up to format {}.",
                                     path, version, savedVersion));
    try {
        const std::string_view checked = bytes.substr(0, bytes.size() - 4);
        expect(crcOf(checked) == numberAt<std::uint32_t>(bytes, checked.size()),
               "its checksum does not match, so it may be cut short");
        const std::string_view body = checked.substr(savedHeaderBytes);
        const auto length = numberAt<std::uint64_t>(bytes, savedHeaderBytes - 8);
        const std::string_view layouts = body.substr(length);
        const Json json = Json::parse(body.substr(0, length), [](int depth, Json::parse_event_t, const Json&) {
            expect(depth < 32, "it is nested too deeply");
            return true;
        });
        const auto data = dataFromJson(json.at("data"), folderOf(path));
        SavedMap map{data, std::string(findPreset(json.at("preset").get<std::string>()).name),
                     runFromJson(json.at("run"), layouts, data->points())};
        for (const std::string& text : json.at("pending").get<std::vector<std::string>>())
            map.pending.push_back(PlannedChange::parse(text));
        if (json.contains("decided"))
            map.decided = optionsFromJson(json["decided"]);
        if (json.contains("twin"))
            map.twin = runFromJson(json["twin"], layouts, data->points());
        if (!json.at("pins").empty())
            map.pin = runFromJson(json["pins"].at(0), layouts, data->points());
        map.pinSource = json.value("pin_source", "");
        map.view = json.at("view").dump();
        map.findings = {labelingFromJson(json.value("clusters", Json()), data->table->rows),
                        json.value("resolution", 1.0),
                        labelingFromJson(json.value("labels", Json()), data->table->rows)};
        expect(map.findings.resolution > 0, "its resolution is not positive");
        return map;
    } catch (const std::bad_alloc&) {
        throw;
    } catch (const std::exception& error) {
        throw InputError(fmt::format("{} is damaged: {}", path, error.what()));
    }
}

} // namespace driftmap
