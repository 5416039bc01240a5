#include "engine/formats/graph/graph_xml.h"
#include "engine/formats/graph/graphs.h"
#include "engine/map/interpret/graph_builder.h"

namespace driftmap {

namespace {

struct Key {
    std::string name;
    std::string owner;
    std::string fallback;
};

} // namespace

Table readGraphMl(const TextFile& file, const Progress& progress) {
    const GraphXml xml(file, "graphml");

    std::map<std::string, Key> keys;
    for (const pugi::xml_node key : xml.root.children("key"))
        keys[key.attribute("id").value()] = {key.attribute("attr.name").as_string(key.attribute("id").value()),
                                             key.attribute("for").as_string("all"), key.child_value("default")};
    // An element's values by name, with the defaults for its kind.
    const auto valuesOf = [&](const pugi::xml_node& element) {
        std::map<std::string, std::string> values;
        for (const auto& [id, key] : keys)
            if (!key.fallback.empty() && (key.owner == "all" || key.owner == element.name()))
                values[key.name] = key.fallback;
        for (const pugi::xml_node data : element.children("data")) {
            const auto key = keys.find(data.attribute("key").value());
            if (!data.text().empty())
                values[key == keys.end() ? data.attribute("key").value() : key->second.name] = data.text().get();
        }
        return values;
    };
    GraphBuilder graph(file.path());
    for (const pugi::xml_node& element : xml.nodes) {
        progress.report(0.5);
        const Index node = xml.addNode(graph, element);
        for (const auto& [name, value] : valuesOf(element))
            graph.setAttribute(node, name, value);
    }
    for (const pugi::xml_node& element : xml.edges) {
        progress.report(0.8);
        const auto [from, to] = xml.endsOf(graph, element);
        std::optional<double> weight;
        for (const auto& [name, value] : valuesOf(element))
            if (lowered(name) == "weight")
                weight = parseWeight(value, file, xml.placeOf(element));
        graph.addEdge(from, to, weight);
    }
    Table table = graph.finish("GraphML");
    table.isCopyable = true;
    return table;
}

} // namespace driftmap
