// Maps to and from the window's files.
#include "engine/formats/saved/saved_data.h"
#include "engine/formats/saved/saved_map.h"
#include "python/binding.h"

#include <nanobind/stl/tuple.h>
#include <nlohmann/json.hpp>

namespace driftmap {
namespace {

/// Each one's name, color and points.
using LabelClasses = std::vector<std::tuple<std::string, std::uint32_t, std::vector<Index>>>;

/// Rows that are no points of this map keep their labels.
nb::bytes bytesWithLabels(Map map, const std::string& path, const LabelClasses& classes) {
    const bool hadLabels = map.labels != nullptr;
    map.relabel([&](Labeling& labels) {
        std::vector<Index> unlabeled = map.data->rows;
        for (const auto& [name, color, points] : classes) {
            labels.assign(valuesAt(map.data->rows, points), {name, color});
            for (const Index i : points)
                unlabeled[i] = Labeling::none;
        }
        for (const Index row : unlabeled)
            if (row != Labeling::none)
                labels.of[row] = Labeling::none;
        labels.dropEmptyClasses();
    });
    if (map.labels && !hadLabels)
        map.view.color = ValueKey{ValueKey::Labels};
    const std::string bytes = encodeSavedMap(map, path);
    return nb::bytes(bytes.data(), bytes.size());
}

/// `about` has the data's `path` and `checksum`, the `import` options that read it as the run has it, its `ids` if it
/// has some, and the `labels`.
nb::bytes savedBytes(const Embedding& embedding, const std::string& path, const std::string& about) {
    const Json json = Json::parse(about);
    Map map = mapOf(Inner::runOf(embedding));
    const Table& mapped = *map.data->table;
    const auto table = std::make_shared<Table>();
    table->rows = map.data->points();
    table->codings.resize(mapped.kind() == DataKind::Graph ? 0 : mapped.codings.size());
    const auto data = std::make_shared<Dataset>();
    if (json.contains("ids")) {
        data->idColumn = 0;
        table->columns.push_back({json["ids"].at(0), Role::Id, json["ids"].at(1).get<std::vector<std::string>>()});
    }
    if (json.at("path") != "-")
        std::ranges::copy_if(mapped.columns, std::back_inserter(table->columns),
                             [](const Column& column) { return column.role != Role::Feature; });
    data->table = table;
    data->rows = map.data->rows;
    data->path = json.at("path");
    data->checksum = json.at("checksum");
    data->decided = data->options = optionsFromJson(json.at("import"));
    data->options.read.plan = {};
    map.data = data;
    return bytesWithLabels(map, path, json.at("labels").get<LabelClasses>());
}

nb::bytes relabeled(const nb::bytes& bytes, const std::string& path, const std::string& newPath,
                    const LabelClasses& classes) {
    return bytesWithLabels(decodeSavedMap({bytes.c_str(), bytes.size()}, path), newPath, classes);
}

nb::dict savedParts(const nb::bytes& bytes, const std::string& path) {
    const Map map = decodeSavedMap({bytes.c_str(), bytes.size()}, path);
    const Dataset& data = *map.data;
    if (data.times)
        throw InputError(path + " has a map for each time, which only the program opens.");
    nb::dict parts;
    parts["path"] = data.path;
    parts["checksum"] = data.checksum;
    parts["import"] = optionsToJson(data.decided).dump(-1, ' ', false, Json::error_handler_t::replace);
    parts["count"] = data.table->rows;
    parts["features"] = data.table->codings.size();
    parts["rows"] = data.rows;
    parts["ids"] = data.idColumn ? std::optional(data.cellsOf(*data.idColumn)) : std::nullopt;
    parts["settings"] = map.settings;
    parts["layout"] = coordinatesOf(*map.layout).cast();
    std::vector<std::string> labels(data.points());
    nb::dict colors;
    if (map.labels) {
        std::ranges::transform(data.rows, labels.begin(), [&](Index row) { return map.labels->nameOfRow(row); });
        for (const Labeling::Class& each : map.labels->classes)
            colors[each.name.c_str()] = each.color;
    }
    parts["labels"] = labels;
    parts["colors"] = colors;
    const auto isLabeled = [](const auto& label) { return label != Labeling::none; };
    parts["has_other_work"] = // than the labels of its points
        (map.view.styles && !map.view.styles->empty()) ||
        (map.labels &&
         (!map.labels->missing.empty() || std::ranges::count_if(map.labels->of, isLabeled) >
                                              std::ranges::count_if(labels, std::not_fn(&std::string::empty))));
    nb::list notes;
    for (const Message& note : map.leftOut)
        notes.append(inPythonWords(note));
    parts["left_out"] = notes;
    return parts;
}

} // namespace

void bindSaved(nb::module_& module, nb::class_<Embedding>& embedding) {
    embedding.def("saved", savedBytes);
    module.def("saved_parts", savedParts);
    module.def("relabeled", relabeled);
}

} // namespace driftmap
