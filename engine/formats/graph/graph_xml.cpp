#include "engine/formats/graph/graph_xml.h"

#include <fmt/format.h>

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

} // namespace

GraphXml::GraphXml(const TextFile& file, const char* rootName) : file_(file) {
    const std::string_view text = file.text();
    if (const auto parsed = document_.load_buffer(text.data(), text.size(),
                                                  pugi::parse_default | pugi::parse_trim_pcdata, pugi::encoding_utf8);
        !parsed)
        file.fail(placeAt(parsed.offset), fmt::format("the XML is damaged: {}.", lowered(parsed.description())));
    root = document_.child(rootName);
    Elements elements;
    root.child("graph").traverse(elements);
    nodes = std::move(elements.nodes);
    edges = std::move(elements.edges);
}

const char* GraphXml::placeAt(std::ptrdiff_t offset) const {
    return file_.text().data() + std::clamp<std::ptrdiff_t>(offset, 0, std::ssize(file_.text()));
}

Index GraphXml::addNode(GraphBuilder& graph, const pugi::xml_node& element) const {
    const std::string_view id = element.attribute("id").value();
    if (id.empty() || graph.find(id))
        file_.fail(placeOf(element), "a node needs an id that no other has.");
    return graph.node(id);
}

std::pair<Index, Index> GraphXml::endsOf(const GraphBuilder& graph, const pugi::xml_node& edge) const {
    const std::optional<Index> from = graph.find(edge.attribute("source").value());
    const std::optional<Index> to = graph.find(edge.attribute("target").value());
    if (!from || !to)
        file_.fail(placeOf(edge), fmt::format("this edge's {} is not the id of a node.", from ? "target" : "source"));
    return {*from, *to};
}

} // namespace driftmap
