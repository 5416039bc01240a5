#include "engine/formats/saved/saved_data.h"

#include "engine/base/core/limits.h"
#include "engine/base/core/ranges.h"
#include "engine/base/platform/paths.h"
#include "engine/map/dataset/column_kinds.h"
#include "engine/map/dataset/things_and_times.h"

#include <fmt/format.h>

namespace driftmap {

void expect(bool condition, const char* what) {
    if (!condition)
        throw InputError(what);
}

Json notesToJson(const Notes& notes) {
    Json json = Json::array();
    for (const Message& note : notes) {
        Json& entry =
            json.emplace_back(Json{{"text", Message(note.place, note.text).worded()}, {"remedies", Json::array()}});
        for (const Remedy& remedy : note.remedies)
            entry["remedies"].push_back(Json::array({remedy.option, remedy.value, remedy.effect}));
    }
    return json;
}

Notes notesFromJson(const Json& json) {
    Notes notes;
    for (const Json& entry : json) {
        Message& note = notes.emplace_back(
            (entry.is_string() ? entry : entry.at("text")).get<std::string>()); // version 1 has plain text
        for (const Json& remedy : entry.is_string() ? Json::array() : entry.at("remedies"))
            note.remedies.push_back({remedy.at(0), remedy.at(1), remedy.at(2)});
    }
    return notes;
}

Json optionsToJson(const ImportOptions& options) {
    Json json = Json::object();
    for (const ImportOption& option : importOptions())
        if (const std::vector<std::string> values = option.get(options); !values.empty())
            json[std::string(option.name)] = values;
    for (const auto& [column, role] : options.read.roles)
        if (role == Role::EncodedFeature)
            json["encoded-features"].push_back(column);
    if (!options.read.units.empty())
        json["units"] = options.read.units;
    if (!options.read.dummies.empty())
        json["dummies"] = options.read.dummies;
    if (!options.read.plan.isOpen("format"))
        json["plan"] = options.read.plan.decisions();
    return json;
}

ImportOptions optionsFromJson(const Json& json) {
    ImportOptions options;
    for (const ImportOption& option : importOptions())
        for (const std::string& value : json.value(std::string(option.name), std::vector<std::string>()))
            option.set(options, value);
    for (const std::string& column : json.value("encoded-features", std::vector<std::string>()))
        options.read.roles[column] = Role::EncodedFeature;
    options.read.units = json.value("units", options.read.units);
    options.read.dummies = json.value("dummies", Dummies());
    if (json.contains("plan"))
        options.read.plan = ReadPlan::settled(json["plan"].get<ReadPlan::Decisions>());
    return options;
}

Json dataToJson(const Dataset& data, const Notes& notes, const std::filesystem::path& folder,
                const std::vector<Index>* mappedRows) {
    const bool piped = data.path == "-" || !data.table->pipedChecksum.empty();
    const auto relative = [&](const std::string& path) { // with slashes, which every system reads
        return path.empty() ? path : std::filesystem::proximate(pathOf(path), folder).generic_string();
    };
    ImportOptions options = data.options;
    options.read.labelsFile = relative(options.read.labelsFile);
    Json json{{"path", piped ? "-" : relative(data.path)},
              {"absolute_path", piped ? "-" : std::filesystem::absolute(pathOf(data.path)).string()},
              {"checksum", data.checksum},
              {"import", optionsToJson(options)},
              {"rows", data.table->rows},
              {"embedded", formatRanges(data.rows)},
              {"features", data.table->codings.size()},
              {"columns", Json::array()},
              {"abridged", data.abridged || (mappedRows && mappedRows->size() < data.table->rows)},
              {"carried", data.carried},
              {"maps_ids", data.mapsIds()},
              {"notes", notesToJson(notes)},
              {"reading_notes", notesToJson(data.source ? data.source->notes : data.table->notes)}};
    for (std::size_t j = 0; j < data.table->columns.size(); ++j) {
        const Column& column = data.table->columns[j];
        if (column.role == Role::Feature)
            continue;
        if (mappedRows && column.role == Role::Ignored && data.labelColumn != j) {
            json["abridged"] = true;
            continue;
        }
        if (data.labelColumn == j)
            json["label"] = json["columns"].size();
        std::vector<std::string> cells = mappedRows ? std::vector<std::string>(column.cells.size()) : column.cells;
        for (const Index row : mappedRows ? std::span(*mappedRows) : std::span<const Index>())
            cells[row] = column.cells[row];
        json["columns"].push_back(
            {{"name", column.name}, {"role", roleName(column.role)}, {"cells", std::move(cells)}});
        if (column.decimal == ',')
            json["columns"].back()["decimal"] = "comma";
    }
    return json;
}

Dataset dataFromJson(const Json& json, const std::filesystem::path& folder) {
    Dataset data;
    const auto resolved = [&](const std::string& path) {
        return path.empty() || path == "-" ? path : (folder / pathOf(path)).lexically_normal().string();
    };
    data.path = resolved(json.at("path"));
    if (!pathExists(data.path) && pathExists(json.at("absolute_path").get<std::string>()))
        data.path = json.at("absolute_path"); // the map has moved, and the data has not
    data.checksum = json.at("checksum");
    data.options = optionsFromJson(json.at("import"));
    data.options.read.labelsFile = resolved(data.options.read.labelsFile);
    data.abridged = json.value("abridged", false);
    Table table;
    table.rows = json.at("rows");
    requireShape(table.rows, json.at("features"), "its data");
    table.codings.resize(json.at("features"));
    data.notes = notesFromJson(json.at("notes"));
    table.notes = notesFromJson(json.value("reading_notes", json.at("notes")));
    data.rows = parseRanges(json.at("embedded").get<std::string>(), table.rows);
    expect(data.points() >= 2, "it has no points");
    for (const Json& column : json.at("columns")) {
        const std::string role = column.at("role");
        if (role == roleName(Role::Id))
            data.idColumn = table.columns.size();
        table.columns.push_back({column.at("name"),
                                 role == roleName(Role::Id)               ? Role::Id
                                 : role == roleName(Role::Label)          ? Role::Label
                                 : role == roleName(Role::EncodedFeature) ? Role::EncodedFeature
                                                                          : Role::Ignored,
                                 column.at("cells").get<std::vector<std::string>>()});
        expect(table.columns.back().cells.size() == table.rows, "a column has the wrong length");
        table.columns.back().decimal = column.value("decimal", "") == "comma" ? ',' : '.';
    }
    table.mapsIds = json.value("maps_ids", table.featureCount() == 0); // only a network has no feature
    if (json.contains("label"))
        data.labelColumn = json["label"].get<std::size_t>();
    expect(!data.labelColumn || *data.labelColumn < table.columns.size(), "its label is not a column");
    classifyColumns(table);
    data.table = std::make_shared<Table>(std::move(table));
    data.carried = json.value("carried", std::vector<std::string>());
    if (const std::string& over = data.options.read.over; !over.empty()) {
        expect(data.idColumn && std::ranges::count(data.table->columns, over, &Column::name) > 0, "it lacks its times");
        chooseTimes(data);
    }
    return data;
}

} // namespace driftmap
