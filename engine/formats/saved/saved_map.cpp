#include "engine/formats/saved/saved_map.h"

#include "engine/base/core/error.h"
#include "engine/base/core/limits.h"
#include "engine/base/core/ranges.h"
#include "engine/base/platform/paths.h"
#include "engine/formats/saved/migration.h"
#include "engine/formats/saved/saved_data.h"
#include "engine/formats/saved/saved_findings.h"
#include "engine/formats/saved/saved_layouts.h"
#include "engine/formats/saved/saved_movement.h"
#include "engine/formats/saved/saved_run.h"
#include "engine/formats/saved/saved_view.h"
#include "engine/map/resume.h"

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
constexpr std::uint32_t savedVersion = 4;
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

fs::path folderOf(const std::string& path) {
    return fs::weakly_canonical(fs::absolute(pathOf(path))).parent_path();
}

/// What the keys of a map are written with.
struct FileToSave {
    fs::path folder;
    const std::vector<Index>* mappedRows = nullptr; ///< as for dataToJson
    std::string layouts{};
};

/// The keys that the open map and the wider maps have alike.
Json mapToJson(const Map& map, FileToSave& file) {
    std::string& layouts = file.layouts;
    const StoredRuns runs = map.storedRuns();
    ImportOptions decided = map.data->decided;
    decided.read.labelsFile.clear();
    Json json{{"data", dataToJson(*map.data, map.prepared() ? map.prepared()->notes : map.data->notes, file.folder,
                                  file.mappedRows)},
              {"decided", optionsToJson(decided)},
              {"preset", map.preset->name},
              {"run", runToJson(runs.run, layouts)},
              {"pending", Json::array()},
              {"data_changes", map.dataChanges},
              {"view", viewToJson(map.view)},
              {"resolution", map.findings.basis.resolution}};
    for (const PlannedChange& change : map.pending)
        json["pending"].push_back(change.text());
    if (!runs.modelHash.empty())
        json["model_sha256"] = runs.modelHash;
    if (runs.twin)
        json["twin"] = runToJson(*runs.twin, layouts);
    if (map.pin) {
        json["pins"].push_back(runToJson(stateOf(*map.pin), layouts));
        json["pin_source"] = map.pin->source;
        json["pin_is_measurable"] = map.pin->measurable;
    }
    if (!map.earlierData.empty())
        json["earlier_data"] = originsToJson(map.earlierData);
    if (map.movement())
        json["movement"] = movementToJson(*map.movement(), layouts);
    if (map.start) {
        const Layout& layout = map.start->start.value();
        Settings standingFor;
        standingFor.init = map.start->startStandsFor;
        json["start"] = {{"positions", storeLayout(layout, layouts)},
                         {"dimensions", layout.dimensions()},
                         {"init", findSetting("init").text(standingFor)}};
    }
    if (map.findings.clusters)
        json["clusters"] = clustersToJson(*map.findings.clusters, *map.data);
    if (map.findings.grouping)
        json["trust"] = trustToJson(map.findings, layouts);
    return json;
}

/// Those of the rows that are mapped or labeled. The others are 0.
void storeRowHashes(const Map& map, const Dataset& widest, Json& json, std::string& layouts) {
    if (!map.data->source && !map.data->savedHashes)
        return;
    std::vector<bool> isMapped(widest.table->rows);
    for (const Index row : widest.rows)
        isMapped[row] = true;
    json["row_hashes"] = layouts.size();
    for (std::size_t row = 0; const std::uint64_t hash : map.cache->hashes(*map.data)) {
        appendNumber(layouts, isMapped[row] || (map.labels && map.labels->of[row] != Labeling::none) ? hash : 0);
        ++row;
    }
}

std::shared_ptr<const std::vector<std::uint64_t>> loadRowHashes(const Json& offset, std::string_view layouts,
                                                                std::size_t rows) {
    const std::string_view bytes = layouts.substr(offset.get<std::size_t>());
    expect(bytes.size() / sizeof(std::uint64_t) >= rows, "they are cut short");
    const auto hashes = std::make_shared<std::vector<std::uint64_t>>(rows);
    std::memcpy(hashes->data(), bytes.data(), std::span(*hashes).size_bytes());
    return hashes;
}

/// What the keys of a map are read with.
struct SavedFile {
    std::uint32_t version = savedVersion;
    std::string_view layouts;
    fs::path folder;
    std::shared_ptr<const std::vector<std::uint64_t>> rowHashes{};
};

/// Throws if the data or the run cannot be read. `whose` begins the name of a part that is left out.
Map mapFromJson(const Json& json, const SavedFile& file, const std::string& whose, Notes& leftOut) {
    Dataset read = dataFromJson(json.at("data"), file.folder);
    const int rules = file.version >= 4 ? 4 : json["data"].value("rules", 1);
    read.decided = optionsFromJson(json.value("decided", Json::object()));
    read.savedHashes = file.rowHashes;
    completeDecisions(read, json.contains("decided") ? rules : 1);
    read.decided.read.rolesAreDecided = true;
    const std::size_t points = read.points();
    const auto runs = std::make_shared<StoredRuns>(
        StoredRuns{runFromJson(json.at("run"), file.layouts, points), {}, json.value("model_sha256", "")});

    Map map;
    map.view = map.view.forOtherData({read.table->featureCount() == 0 ? DataKind::Graph : DataKind::Table});
    map.data = std::make_shared<Dataset>(std::move(read));
    const auto part = [&](const char* key, const char* name, const std::function<void(const Json&)>& take) {
        if (json.contains(key))
            readPart(whose + ' ' + name, leftOut, [&] { take(json[key]); });
    };
    part("preset", "preset", [&](const Json& name) { map.preset = &findPreset(name.get<std::string>()); });
    part("pending", "pending changes", [&](const Json& texts) {
        std::vector<PlannedChange> changes;
        for (const std::string& text : texts.get<std::vector<std::string>>())
            changes.push_back(PlannedChange::parse(text));
        map.pending = std::move(changes);
    });
    part("data_changes", "changes of data",
         [&](const Json& epochs) { map.dataChanges = epochs.get<std::vector<int>>(); });
    part("earlier_data", "earlier data", [&](const Json& origins) { map.earlierData = originsFromJson(origins); });
    part("movement", "moves", [&](const Json& movement) {
        map.lastMovement =
            std::make_shared<Movement>(movementFromJson(movement, file.layouts, *runs->run.optimizerState.positions()));
    });
    part("twin", "comparison", [&](const Json& twin) { runs->twin = runFromJson(twin, file.layouts, points); });
    part("pins", "pin", [&](const Json& pins) {
        if (pins.empty())
            return;
        const std::string source = json.value("pin_source", "");
        const bool mayBeMisrecorded = file.version == 2 && !source.empty();
        const RunState pin = runFromJson(
            mayBeMisrecorded ? withTrueDimensions(pins.at(0), file.layouts, points) : pins.at(0), file.layouts, points);
        map.pin = std::make_shared<Snapshot>(Snapshot{pin.epoch, pin.optimizerState.positions(), nullptr, pin.settings,
                                                      1, 0, 1, source, json.value("pin_is_measurable", true)});
    });
    part("start", "start", [&](const Json& start) {
        Settings standingFor;
        findSetting("init").parse(standingFor, start.at("init").get<std::string>());
        map.start = selectionStart(loadLayout(start.at("positions"), file.layouts, points, start.at("dimensions")),
                                   standingFor.init);
    });
    part("view", "view", [&](const Json& view) {
        expect(view.is_object(), "it is not an object");
        map.view = viewFromJson(view, map.view, points);
    });
    part("resolution", "resolution", [&](const Json& resolution) {
        expect(resolution.get<double>() > 0, "it is not positive");
        map.findings.basis.resolution = resolution;
    });
    part("clusters", "clusters", [&](const Json& clusters) {
        map.findings.clusters = clustersFromJson(clusters, *map.data);
        map.findings.leiden = map.findings.clusters ? map.findings.clusters->found : nullptr;
    });
    part("trust", "checks", [&](const Json& trust) {
        map.findings = withTrustFromJson(map.findings, trust, file.layouts, *runs->run.optimizerState.positions());
    });
    part("labels", "labels", [&](const Json& labels) { map.labels = labelsFromJson(labels, map.data->table->rows); });
    map.stored = runs;
    map.detach();
    map.findings.basis.layout = map.layout;
    if (rules == 3)
        restoreRowsOfTotals(map);
    return map;
}

/// All maps are of one file, so a wider map's `data` lacks the paths, and its columns unless they differ.
constexpr std::array sharedDataKeys{"path", "absolute_path", "columns"};

Json widerMapToJson(const Map& wider, const Json& openData, FileToSave& file) {
    Json json = mapToJson(wider, file);
    Json& data = json["data"];
    data.erase("path");
    data.erase("absolute_path");
    data["checksum"] = openData["checksum"];
    if (data["columns"] == openData["columns"])
        data.erase("columns");
    return json;
}

/// Adds to `open` those that can be read.
void readWiderMaps(const Json& json, const SavedFile& file, Map& open) {
    for (Json entry : json.at("wider")) {
        readPart("A wider map", open.leftOut, [&] {
            for (const char* key : sharedDataKeys)
                if (!entry.at("data").contains(key))
                    entry["data"][key] = json.at("data").at(key);
            Map wider = mapFromJson(entry, file, "A wider map's", open.leftOut);
            const Dataset& data = *wider.data;
            expect(data.checksum == open.data->checksum && data.table->rows == open.data->table->rows,
                   "it is of other data");
            expect(std::ranges::includes(data.rows, open.data->rows), "it lacks points of the open map");
            expect(isDrawable(wider.settings.dimensions), "it has neither 2 nor 3 dimensions");
            expect(!open.wider || std::ranges::includes(open.wider->data->rows, data.rows), "it is out of order");
            expect(open.depth() < 1000, "there are too many");
            if (file.version < 4)
                restyleClusters(wider, open);
            wider.labels.reset();
            wider.wider = open.wider;
            open.wider = std::make_shared<Map>(std::move(wider));
        });
    }
}

/// Copying JSON is recursive, so its depth must be bounded. The parser's callback could tell it too, but takes
/// quadratic time over a long list of objects.
void requireShallow(std::string_view text) {
    int depth = 0;
    bool inString = false;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const char c = text[at];
        if (c == '\\')
            ++at;
        else if (c == '"')
            inString = !inString;
        else if (!inString && (c == '[' || c == '{'))
            expect(++depth < 32, "it is nested too deeply");
        else if (!inString && (c == ']' || c == '}'))
            --depth;
    }
}

} // namespace

std::string encodeSavedMap(const Map& map, const std::string& path) {
    std::vector<const Map*> wider; // the widest first
    for (const Map* next = map.wider.get(); next; next = next->wider.get())
        wider.insert(wider.begin(), next);
    // A map whose data has not been found may hold the only copy of its cells, and keeps them all.
    const Dataset& widest = *(wider.empty() ? &map : wider.front())->data;
    FileToSave file{folderOf(path), map.data->source ? &widest.rows : nullptr};
    Json json = mapToJson(map, file);
    storeRowHashes(map, widest, json, file.layouts);
    if (map.labels)
        json["labels"] = labelsToJson(*map.labels);
    for (const Map* each : wider) {
        Json entry = widerMapToJson(*each, json["data"], file);
        json["wider"].push_back(std::move(entry));
    }

    const std::string text = json.dump(-1, ' ', false, Json::error_handler_t::replace);
    std::string bytes(savedMagic);
    appendNumber(bytes, savedVersion);
    appendNumber(bytes, std::uint64_t{text.size()});
    bytes.append(text).append(file.layouts);
    appendNumber(bytes, crcOf(bytes));
    return bytes;
}

Map decodeSavedMap(std::string_view bytes, const std::string& path) {
    if (!bytes.starts_with(savedMagic) || bytes.size() < savedHeaderBytes + 4)
        throw InputError(fmt::format("{} is not a saved map, or its start is damaged.", path));
    const auto version = numberAt<std::uint32_t>(bytes, savedMagic.size());
    if (version > savedVersion)
        throw InputError(fmt::format("{} was saved by a newer Driftmap, in format {}. This one reads up to format {}.",
                                     path, version, savedVersion));
    try {
        const std::string_view checked = bytes.substr(0, bytes.size() - 4);
        expect(crcOf(checked) == numberAt<std::uint32_t>(bytes, checked.size()),
               "its checksum does not match, so it may be cut short");
        const std::string_view body = checked.substr(savedHeaderBytes);
        const auto length = numberAt<std::uint64_t>(bytes, savedHeaderBytes - 8);
        SavedFile file{version, body.substr(length), folderOf(path)};
        const std::string_view text = body.substr(0, length);
        requireShallow(text);
        const Json json = Json::parse(text);
        Notes leftOut;
        readPart("The hashes of the saved map's rows", leftOut, [&] {
            if (json.contains("row_hashes"))
                file.rowHashes = loadRowHashes(json["row_hashes"], file.layouts, json.at("data").at("rows"));
        });
        Map map = mapFromJson(json, file, "The saved map's", leftOut);
        map.leftOut = std::move(leftOut);
        if (version < 4)
            restyleClusters(map, map);
        if (json.contains("wider"))
            readWiderMaps(json, file, map);
        return map;
    } catch (const std::bad_alloc&) {
        throw;
    } catch (const std::exception& error) {
        throw InputError(fmt::format("{} is damaged: {}", path, error.what()));
    }
}

} // namespace driftmap
