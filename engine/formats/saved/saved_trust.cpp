#include "engine/formats/saved/saved_trust.h"

#include "engine/formats/saved/saved_data.h"
#include "engine/formats/saved/saved_layouts.h"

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

Grouping groupingFromJson(const Json& json, std::size_t points) {
    const auto stabilities = json.at("stabilities").get<std::vector<double>>();
    const auto* const kind = std::ranges::find(kindNames, json.at("kind").get<std::string>(),
                                               [](const auto& named) { return named.second; });
    expect(kind != kindNames.end(), "its kind is unknown");
    Grouping grouping{kind->first,
                      numbersFromJson(json.at("groups"), points, points),
                      numbersFromJson(json.at("clusters"), points, stabilities.size()),
                      {},
                      json.at("bridges_steps"),
                      json.at("many_duplicates")};
    expect(std::ranges::max(grouping.clusterOf) + std::size_t{1} == stabilities.size() && !grouping.sizes().empty(),
           "its clusters do not fit");
    for (const Index group : groupsOfParts(grouping.groupOf, grouping.clusterOf))
        grouping.clusters.push_back({group, stabilities[grouping.clusters.size()]});
    return grouping;
}

} // namespace

Json trustToJson(const Trust& trust, std::string& layouts) {
    const Grouping& grouping = *trust.grouping;
    Json json{
        {"kind", std::ranges::find(kindNames, grouping.kind, [](const auto& named) { return named.first; })->second},
        {"groups", numbersToJson(grouping.groupOf)},
        {"clusters", numbersToJson(grouping.clusterOf)},
        {"bridges_steps", grouping.bridgesSteps},
        {"many_duplicates", grouping.manyDuplicates}};
    for (const Grouping::Cluster& cluster : grouping.clusters)
        json["stabilities"].push_back(cluster.stability);
    if (trust.errors)
        json["errors"] = {{"misplaced", storeLayout(Layout::ofRows(trust.errors->misplaced, 1), layouts)},
                          {"tears", bundlesToJson(trust.errors->tears)},
                          {"false_contacts", bundlesToJson(trust.errors->falseContacts)}};
    if (trust.seeds) {
        json["seeds"]["cohesions"] = trust.seeds->cohesions;
        for (const std::shared_ptr<const Layout>& layout : trust.seeds->layouts)
            json["seeds"]["positions"].push_back(storeLayout(*layout, layouts));
    }
    return json;
}

Trust trustFromJson(const Json& json, std::string_view layouts, const Layout& map) {
    const std::size_t points = map.size();
    Trust trust{std::make_shared<Grouping>(groupingFromJson(json, points))};
    if (json.contains("errors")) {
        const Json& errors = json["errors"];
        trust.errors = std::make_shared<MapErrors>(MapErrors{
            loadLayout(errors.at("misplaced"), layouts, points, 1).rows(), bundlesFromJson(errors.at("tears"), points),
            bundlesFromJson(errors.at("false_contacts"), points)});
    }
    if (json.contains("seeds")) {
        const Json& positions = json["seeds"].at("positions");
        OtherSeeds seeds{{}, json["seeds"].at("cohesions").get<std::vector<double>>()};
        expect(seeds.cohesions.size() == trust.grouping->sizes().size() && !positions.empty() && positions.size() <= 16,
               "its seeds do not fit");
        for (const Json& offset : positions)
            seeds.layouts.push_back(std::make_shared<Layout>(loadLayout(offset, layouts, points, map.dimensions())));
        trust.seeds = std::make_shared<OtherSeeds>(std::move(seeds));
    }
    return trust;
}

} // namespace driftmap
