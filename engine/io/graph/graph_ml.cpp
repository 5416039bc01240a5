#include "engine/io/graph/graph_builder.h"
#include "engine/io/graph/graphs.h"

#include <fmt/format.h>
#include <pugixml.hpp>

namespace driftmap {

namespace {

/// The nodes and edges at any depth, in the order of the file.
struct Elements : pugi::xml_tree_walker {
    std::vector<pugi::xml_node> nodes;
    std::vector<pugi::xml_node> edges;

    bool for_each(pugi::xml_node& element) override {
        if (const std::string_view name = element.name(); name == "node" || name == "edge")
            (name == "node" ? nodes : edges).push_back(element);
        return true;
    }
};

struct Key {
    std::string name;
    std::string owner;
    std::string fallback;
};

} // namespace

Table readGraphMl(const TextFile& file, const Progress& progress) {
    const std::string_view text = file.text();
    const auto place = [&](std::ptrdiff_t offset) {
        return text.data() + std::clamp<std::ptrdiff_t>(offset, 0, std::ssize(text));
    };
    pugi::xml_document document; // which loads no outside entity and expands no defined one
    if (const auto parsed = document.load_buffer(text.data(), text.size(),
                                                 pugi::parse_default | pugi::parse_trim_pcdata, pugi::encoding_utf8);
        !parsed)
        file.fail(place(parsed.offset), fmt::format("the XML is damaged: {}.", lowered(parsed.description())));
    std::map<std::string, Key> keys;
    for (const pugi::xml_node key : document.child("graphml").children("key"))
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
    Elements elements;
    document.child("graphml").child("graph").traverse(elements);

    GraphBuilder graph(file.path());
    for (const pugi::xml_node& element : elements.nodes) {
        progress.report(0.5);
        const std::string_view id = element.attribute("id").value();
        if (id.empty() || graph.find(id))
            file.fail(place(element.offset_debug()), "a node needs an id that no other has.");
        const Index node = graph.node(id);
        for (const auto& [name, value] : valuesOf(element))
            graph.setAttribute(node, name, value);
    }
    for (const pugi::xml_node& element : elements.edges) {
        progress.report(0.8);
        const char* at = place(element.offset_debug());
        const std::optional<Index> from = graph.find(element.attribute("source").value());
        const std::optional<Index> to = graph.find(element.attribute("target").value());
        if (!from || !to)
            file.fail(at, fmt::format("this edge's {} is not the id of a node.", from ? "target" : "source"));
        std::optional<double> weight;
        for (const auto& [name, value] : valuesOf(element))
            if (lowered(name) == "weight")
                weight = parseWeight(value, file, at);
        graph.addEdge(*from, *to, weight);
    }
    return graph.finish("GraphML");
}

} // namespace driftmap
