#include "engine/formats/saved/saved_movement.h"

#include "engine/base/core/ranges.h"
#include "engine/base/platform/paths.h"
#include "engine/formats/saved/saved_data.h"
#include "engine/formats/saved/saved_layouts.h"

namespace driftmap {

namespace {

constexpr std::array savedKinds{std::pair(DataKind::Table, "table"), std::pair(DataKind::Graph, "graph"),
                                std::pair(DataKind::Distances, "distances")};

Json listsToJson(const Graph& lists, std::string& layouts) {
    std::vector<Index> lengths = allIndices(lists.size());
    for (Index& i : lengths)
        i = Index(lists.edgeCount(i));
    return {{"lengths", storeValues(lengths, layouts)}, {"points", storeValues(lists.targets, layouts)}};
}

Graph listsFromJson(const Json& json, std::string_view layouts, std::size_t points) {
    Graph lists;
    for (const Index length : loadValues<std::vector<Index>>(json.at("lengths"), layouts, points))
        lists.offsets.push_back(lists.offsets.back() + length);
    lists.targets = loadValues<Buffer<Index>>(json.at("points"), layouts, lists.offsets.back());
    lists.weights.assign(lists.targets.size(), 1);
    expect(lists.isWellFormed(points), "a neighbor is no point");
    return lists;
}

} // namespace

Json originsToJson(std::span<const Origin> origins) {
    const auto absolute = [](const std::string& path) {
        return path.empty() || path == "-" ? path : std::filesystem::absolute(pathOf(path)).string();
    };
    Json json = Json::array();
    for (Origin origin : origins) {
        origin.options.read.labelsFile = absolute(origin.options.read.labelsFile);
        Settings usual;
        usual.metric = origin.shape.usualMetric;
        Json& entry = json.emplace_back(Json{{"path", absolute(origin.path)},
                                             {"import", optionsToJson(origin.options)},
                                             {"metric", usual.get("metric")}});
        for (const auto& [kind, name] : savedKinds)
            if (kind == origin.shape.kind)
                entry["kind"] = name;
    }
    return json;
}

std::vector<Origin> originsFromJson(const Json& json) {
    std::vector<Origin> origins;
    for (const Json& entry : json) {
        Settings usual;
        usual.set("metric", entry.at("metric").get<std::string>());
        origins.push_back({entry.at("path"), optionsFromJson(entry.at("import")), {.usualMetric = usual.metric}});
        for (const auto& [kind, name] : savedKinds)
            if (entry.value("kind", "") == name)
                origins.back().shape.kind = kind;
    }
    return origins;
}

Json movementToJson(const Movement& movement, std::string& layouts) {
    std::vector<Index> added = allIndices(movement.isNew.size());
    std::erase_if(added, [&](Index i) { return !movement.isNew[i]; });
    Json json{{"names", {movement.earlierName, movement.laterName}},
              {"epoch", movement.epoch},
              {"summary", movement.summary},
              {"before", storeLayout(*movement.before, layouts)},
              {"departed", {storeLayout(movement.departed, layouts), movement.departed.size()}},
              {"new", storeValues(added, layouts)},
              {"lost", listsToJson(movement.lost, layouts)},
              {"gained", listsToJson(movement.gained, layouts)},
              {"group_of", storeValues(movement.groupOf, layouts)},
              {"groups", Json::array()}};
    for (const GroupFate& group : movement.groups)
        json["groups"].push_back(Json::array({group.name, group.rows, group.moved, group.fate}));
    return json;
}

Movement movementFromJson(const Json& json, std::string_view layouts, const Layout& map) {
    const std::size_t points = map.size();
    Movement movement;
    movement.earlierName = json.at("names").at(0);
    movement.laterName = json.at("names").at(1);
    movement.epoch = json.at("epoch");
    movement.summary = json.at("summary");
    movement.before = std::make_shared<Layout>(loadLayout(json.at("before"), layouts, points, map.dimensions()));
    if (const auto departed = json.at("departed").at(1).get<std::uint32_t>(); departed > 0)
        movement.departed = loadLayout(json["departed"][0], layouts, departed, map.dimensions());
    movement.isNew.resize(points);
    for (const Index i : loadValues<std::vector<Index>>(json.at("new"), layouts))
        movement.isNew.at(i) = true;
    movement.lost = listsFromJson(json.at("lost"), layouts, points);
    movement.gained = listsFromJson(json.at("gained"), layouts, points);
    movement.groupOf = loadValues<std::vector<Index>>(json.at("group_of"), layouts, points);
    for (const Json& group : json.at("groups"))
        movement.groups.push_back({group.at(0), group.at(1), group.at(2), group.at(3)});
    return movement;
}

} // namespace driftmap
