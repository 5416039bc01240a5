#include "engine/formats/saved/saved_map.h"

#include "engine/base/core/error.h"
#include "engine/base/core/limits.h"
#include "engine/base/core/ranges.h"
#include "engine/base/platform/paths.h"
#include "engine/formats/saved/migration.h"
#include "engine/formats/saved/saved_data.h"
#include "engine/formats/saved/saved_layouts.h"
#include "engine/formats/saved/saved_run.h"
#include "engine/formats/saved/saved_trust.h"
#include "engine/formats/stream/input_file.h"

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
        for (const Index row : parseRanges(entry.at("rows").get<std::string>(), rows)) {
            expect(labeling->of[row] == Labeling::none, "a row is in two classes");
            labeling->of[row] = Index(labeling->classes.size());
        }
        labeling->classes.push_back({entry.at("name"), entry.at("color")});
    }
    return labeling;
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
Json mapToJson(const SavedMap& map, FileToSave& file) {
    std::string& layouts = file.layouts;
    Json json{{"data", dataToJson(*map.data, file.folder, file.mappedRows)},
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
    if (map.twin)
        json["twin"] = runToJson(*map.twin, layouts);
    if (map.pin)
        json["pins"].push_back(runToJson(*map.pin, layouts));
    if (map.start) {
        const Layout& layout = map.start->start.value();
        Settings standingFor;
        standingFor.init = map.start->startStandsFor;
        json["start"] = {{"positions", storeLayout(layout, layouts)},
                         {"dimensions", layout.dimensions()},
                         {"init", findSetting("init").text(standingFor)}};
    }
    if (map.findings.clusters)
        json["clusters"] = labelingToJson(*map.findings.clusters);
    if (map.findings.trust.grouping)
        json["trust"] = trustToJson(map.findings.trust, layouts);
    return json;
}

/// What the keys of a map are read with.
struct SavedFile {
    std::uint32_t version = savedVersion;
    std::string_view layouts;
    fs::path folder;
};

/// Throws if the data or the run cannot be read. `whose` begins the name of a part that is left out.
SavedMap mapFromJson(const Json& json, const SavedFile& file, const std::string& whose, Notes& leftOut) {
    const auto data = dataFromJson(json.at("data"), file.folder);
    const std::size_t points = data->points();
    SavedMap map{data, std::string(Recipe().presetFor(data->kind()).name),
                 runFromJson(json.at("run"), file.layouts, points)};
    if (json.contains("decided"))
        map.decided = optionsFromJson(json["decided"]);
    const auto part = [&](const char* key, const char* name, const std::function<void(const Json&)>& read) {
        if (json.contains(key))
            readPart(whose + ' ' + name, leftOut, [&] { read(json[key]); });
    };
    part("preset", "preset", [&](const Json& name) { map.preset = findPreset(name.get<std::string>()).name; });
    part("pending", "pending changes", [&](const Json& texts) {
        std::vector<PlannedChange> changes;
        for (const std::string& text : texts.get<std::vector<std::string>>())
            changes.push_back(PlannedChange::parse(text));
        map.pending = std::move(changes);
    });
    part("twin", "comparison", [&](const Json& twin) { map.twin = runFromJson(twin, file.layouts, points); });
    part("pins", "pin", [&](const Json& pins) {
        if (pins.empty())
            return;
        const std::string source = json.value("pin_source", "");
        const bool mayBeMisrecorded = file.version == 2 && !source.empty();
        map.pin = runFromJson(mayBeMisrecorded ? withTrueDimensions(pins.at(0), file.layouts, points) : pins.at(0),
                              file.layouts, points);
        map.pinSource = source;
    });
    part("start", "start", [&](const Json& start) {
        Settings standingFor;
        findSetting("init").parse(standingFor, start.at("init").get<std::string>());
        map.start = selectionStart(loadLayout(start.at("positions"), file.layouts, points, start.at("dimensions")),
                                   standingFor.init);
    });
    part("view", "view", [&](const Json& view) {
        expect(view.is_object(), "it is not an object");
        map.view = view.dump();
    });
    part("resolution", "resolution", [&](const Json& resolution) {
        expect(resolution.get<double>() > 0, "it is not positive");
        map.findings.resolution = resolution;
    });
    part("clusters", "clusters",
         [&](const Json& clusters) { map.findings.clusters = labelingFromJson(clusters, data->table->rows); });
    part("trust", "checks", [&](const Json& trust) {
        map.findings.trust = trustFromJson(trust, file.layouts, *map.run.optimizerState.positions());
    });
    part("labels", "labels",
         [&](const Json& labels) { map.findings.labels = labelingFromJson(labels, data->table->rows); });
    return map;
}

/// All maps are of one file, so a wider map's `data` lacks the paths, and its columns unless they differ.
constexpr std::array sharedDataKeys{"path", "absolute_path", "columns"};

Json widerMapToJson(const SavedMap& wider, const Json& openData, FileToSave& file) {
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
void readWiderMaps(const Json& json, const SavedFile& file, SavedMap& open) {
    for (Json entry : json.at("wider")) {
        readPart("A wider map", open.leftOut, [&] {
            for (const char* key : sharedDataKeys)
                if (!entry.at("data").contains(key))
                    entry["data"][key] = json.at("data").at(key);
            SavedMap wider = mapFromJson(entry, file, "A wider map's", open.leftOut);
            const Dataset& data = *wider.data;
            expect(data.checksum == open.data->checksum && data.table->rows == open.data->table->rows,
                   "it is of other data");
            expect(std::ranges::includes(data.rows, open.data->rows), "it lacks points of the open map");
            expect(isDrawable(wider.run.settings.dimensions), "it has neither 2 nor 3 dimensions");
            open.wider.push_back(std::move(wider));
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

std::shared_ptr<const Guidance> selectionStart(Layout layout, Init init) {
    auto guidance = std::make_shared<Guidance>();
    guidance->start = std::move(layout);
    guidance->startStandsFor = init;
    guidance->startIsRequired = false;
    return guidance;
}

void readPart(const std::string& part, Notes& leftOut, const std::function<void()>& read) {
    try {
        read();
    } catch (const Cancelled&) {
        throw;
    } catch (const std::bad_alloc&) {
        throw;
    } catch (const std::exception& error) {
        const std::string_view reason = error.what();
        leftOut.emplace_back(fmt::format("{} could not be read, and had to be left out: {}{}", part, reason,
                                         reason.ends_with('.') ? "" : "."));
    }
}

bool startsLikeSavedMap(const std::string& path) {
    try {
        return isFile(path) && InputFile(path).peek(savedMagic.size()) == savedMagic;
    } catch (const InputError&) {
        return false;
    }
}

bool isSavedMap(const std::string& path) {
    return path.ends_with(".driftmap") || startsLikeSavedMap(path);
}

std::string encodeSavedMap(const SavedMap& map, const std::string& path) {
    // A map whose data has not been found may hold the only copy of its cells, and keeps them all.
    const Dataset& widest = *(map.wider.empty() ? map : map.wider.front()).data;
    FileToSave file{folderOf(path), map.data->prepared ? &widest.rows : nullptr};
    Json json = mapToJson(map, file);
    if (map.findings.labels)
        json["labels"] = labelingToJson(*map.findings.labels);
    for (const SavedMap& wider : map.wider) {
        Json entry = widerMapToJson(wider, json["data"], file);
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

SavedMap readSavedMap(const std::string& path) {
    return decodeSavedMap(InputFile(path).readAll(), path);
}

SavedMap decodeSavedMap(std::string_view bytes, const std::string& path) {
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
        const SavedFile file{version, body.substr(length), folderOf(path)};
        const std::string_view text = body.substr(0, length);
        requireShallow(text);
        const Json json = Json::parse(text);
        Notes leftOut;
        SavedMap map = mapFromJson(json, file, "The saved map's", leftOut);
        map.leftOut = std::move(leftOut);
        if (json.contains("wider"))
            readWiderMaps(json, file, map);
        restoreRowsOfTotals(map);
        return map;
    } catch (const std::bad_alloc&) {
        throw;
    } catch (const std::exception& error) {
        throw InputError(fmt::format("{} is damaged: {}", path, error.what()));
    }
}

} // namespace driftmap
