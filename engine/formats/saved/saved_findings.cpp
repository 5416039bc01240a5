#include "engine/formats/saved/saved_findings.h"

#include "engine/formats/saved/saved_data.h"
#include "engine/formats/saved/saved_layouts.h"

#include "engine/base/core/ranges.h"
#include <nlohmann/json.hpp>

namespace driftmap {
namespace {

/// From 1, so that `Grouping::none` is 0.
Json numbersToJson(std::vector<Index> numbers) {
    for (Index& number : numbers)
        ++number;
    return numbers;
}

std::vector<Index> numbersFromJson(const Json& json, std::size_t count, std::size_t greatest) {
    auto numbers = json.get<std::vector<Index>>();
    expect(numbers.size() == count, "a list has the wrong length");
    for (Index& number : numbers)
        expect(number-- <= greatest, "a number is out of range");
    return numbers;
}

Json bundlesToJson(const std::vector<Bundle>& bundles) {
    Json json = Json::array();
    for (const Bundle& bundle : bundles)
        json.push_back({{"count", bundle.count}, {"pairs", bundle.pairs}});
    return json;
}

std::vector<Bundle> bundlesFromJson(const Json& json, std::size_t points) {
    std::vector<Bundle> bundles;
    for (const Json& entry : json) {
        bundles.push_back({entry.at("count"), entry.at("pairs").get<std::vector<std::array<Index, 2>>>()});
        expect(!bundles.back().pairs.empty(), "a bundle is empty");
        for (const auto& [first, second] : bundles.back().pairs)
            expect(std::max(first, second) < points, "a point is out of range");
    }
    return bundles;
}

constexpr std::array<std::pair<DataKind, std::string_view>, 4> kindNames{{{DataKind::Table, "table"},
                                                                          {DataKind::Graph, "graph"},
                                                                          {DataKind::Distances, "distances"},
                                                                          {DataKind::Neighbors, "neighbors"}}};

Grouping groupingFromJson(const Json& json, std::size_t points, std::shared_ptr<const Clusters> leiden) {
    const auto stabilities = json.at("stabilities").get<std::vector<double>>();
    const auto* const kind = std::ranges::find(kindNames, json.at("kind").get<std::string>(),
                                               [](const auto& named) { return named.second; });
    expect(kind != kindNames.end(), "its kind is unknown");
    if (json.contains("clusters"))
        if (Clusters own{numbersFromJson(json["clusters"], points, stabilities.size())};
            !leiden || own.of != leiden->of)
            leiden = std::make_shared<Clusters>(std::move(own));
    expect(leiden != nullptr, "its clusters are missing");
    Grouping grouping{kind->first,
                      numbersFromJson(json.at("groups"), points, points),
                      leiden,
                      {},
                      json.at("bridges_steps"),
                      json.at("many_duplicates")};
    expect(std::ranges::max(grouping.leiden->of) + std::size_t{1} == stabilities.size() && !grouping.sizes().empty(),
           "its clusters do not fit");
    for (const Index group : groupsOfParts(grouping.groupOf, grouping.leiden->of))
        grouping.clusters.push_back({group, stabilities[grouping.clusters.size()]});
    for (const Json& island : json.value("islands", Json::array()))
        grouping.islands.push_back({island.at(0), island.at(1), island.at(2)});
    return grouping;
}

} // namespace

Json labelsToJson(const Labeling& labels) {
    std::vector<std::vector<Index>> members(labels.classes.size());
    for (Index row = 0; row < labels.of.size(); ++row)
        if (labels.of[row] != Labeling::none)
            members[labels.of[row]].push_back(row);
    Json json = Json::array();
    for (std::size_t c = 0; c < members.size(); ++c)
        json.push_back(
            {{"name", labels.classes[c].name}, {"color", labels.classes[c].color}, {"rows", formatRanges(members[c])}});
    for (const auto& [key, c] : labels.missing)
        json[c]["missing"].push_back(Json::array({key.id, key.content}));
    return json;
}

std::shared_ptr<const Labeling> labelsFromJson(const Json& json, std::size_t rows) {
    if (json.empty())
        return nullptr;
    auto labels = std::make_shared<Labeling>(rows);
    for (const Json& entry : json) {
        for (const Index row : parseRanges(entry.at("rows").get<std::string>(), rows)) {
            expect(labels->of[row] == Labeling::none, "a row is in two classes");
            labels->of[row] = Index(labels->classes.size());
        }
        for (const Json& key : entry.value("missing", Json::array()))
            labels->missing.emplace_back(RowKey{key.at(0), key.at(1).get_ref<const Json::number_unsigned_t&>()},
                                         Index(labels->classes.size()));
        labels->classes.push_back({entry.at("name"), entry.at("color")});
    }
    return labels;
}

Json clustersToJson(const NamedClusters& clusters, const Dataset& data) {
    Labeling byRow(data.table->rows);
    for (const std::string& name : clusters.names)
        byRow.classes.push_back({name});
    for (std::size_t i = 0; i < data.points(); ++i)
        byRow.of[data.rows[i]] = clusters.of(i);
    return labelsToJson(byRow);
}

std::shared_ptr<const NamedClusters> clustersFromJson(const Json& json, const Dataset& data) {
    const std::shared_ptr<const Labeling> byRow = labelsFromJson(json, data.table->rows);
    if (!byRow)
        return nullptr;
    Clusters found;
    for (const Index row : data.rows)
        expect(found.of.emplace_back(byRow->of[row]) != Labeling::none, "a point is in none of them");
    expect(found.count() == byRow->classes.size(), "one of them is empty");
    NamedClusters clusters{std::make_shared<Clusters>(std::move(found)), {}};
    for (const Labeling::Class& each : byRow->classes)
        clusters.names.push_back(each.name);
    return std::make_shared<NamedClusters>(std::move(clusters));
}

Json trustToJson(const Findings& findings, std::string& layouts) {
    const Grouping& grouping = *findings.grouping;
    Json json{
        {"kind", std::ranges::find(kindNames, grouping.kind, [](const auto& named) { return named.first; })->second},
        {"groups", numbersToJson(grouping.groupOf)},
        {"bridges_steps", grouping.bridgesSteps},
        {"many_duplicates", grouping.manyDuplicates}};
    if (!findings.clusters || findings.clusters->found != grouping.leiden)
        json["clusters"] = numbersToJson(grouping.leiden->of);
    for (const Grouping::Cluster& cluster : grouping.clusters)
        json["stabilities"].push_back(cluster.stability);
    for (const Island& island : grouping.islands)
        json["islands"].push_back(Json::array({island.size, island.column, island.value}));
    if (findings.errors)
        json["errors"] = {{"misplaced", storeLayout(Layout::ofRows(findings.errors->misplaced, 1), layouts)},
                          {"tears", bundlesToJson(findings.errors->tears)},
                          {"false_contacts", bundlesToJson(findings.errors->falseContacts)}};
    if (findings.seeds) {
        json["seeds"]["cohesions"] = findings.seeds->cohesions;
        for (const std::shared_ptr<const Layout>& layout : findings.seeds->layouts)
            json["seeds"]["positions"].push_back(storeLayout(*layout, layouts));
    }
    return json;
}

Findings withTrustFromJson(Findings findings, const Json& json, std::string_view layouts, const Layout& map) {
    const std::size_t points = map.size();
    findings.grouping = std::make_shared<Grouping>(groupingFromJson(json, points, findings.leiden));
    findings.leiden = findings.leiden ? findings.leiden : findings.grouping->leiden;
    if (json.contains("errors")) {
        const Json& errors = json["errors"];
        findings.errors = std::make_shared<MapErrors>(MapErrors{
            loadLayout(errors.at("misplaced"), layouts, points, 1).rows(), bundlesFromJson(errors.at("tears"), points),
            bundlesFromJson(errors.at("false_contacts"), points)});
    }
    if (json.contains("seeds")) {
        const Json& positions = json["seeds"].at("positions");
        OtherSeeds seeds{{}, json["seeds"].at("cohesions").get<std::vector<double>>()};
        expect(seeds.cohesions.size() == findings.grouping->sizes().size() && !positions.empty() &&
                   positions.size() <= 16,
               "its seeds do not fit");
        for (const Json& offset : positions)
            seeds.layouts.push_back(std::make_shared<Layout>(loadLayout(offset, layouts, points, map.dimensions())));
        findings.seeds = std::make_shared<OtherSeeds>(std::move(seeds));
    }
    return findings;
}

} // namespace driftmap
