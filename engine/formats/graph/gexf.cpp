#include "engine/formats/graph/graph_xml.h"
#include "engine/formats/graph/graphs.h"

#include <fmt/format.h>

namespace driftmap {

namespace {

/// The attributes that are declared for nodes or for edges.
class GexfAttributes {
public:
    GexfAttributes(const pugi::xml_node& graph, std::string_view owner) {
        for (const pugi::xml_node list : graph.children("attributes")) {
            if (list.attribute("class").value() != owner)
                continue;
            for (const pugi::xml_node attribute : list.children("attribute")) {
                const char* id = attribute.attribute("id").value();
                const std::string& title = titles_[id] = attribute.attribute("title").as_string(id);
                if (attribute.attribute("type").value() == std::string_view("string"))
                    texts_.insert(title);
                if (attribute.child("default"))
                    defaults_[title] = attribute.child_value("default");
            }
        }
    }

    bool isText(const std::string& title) const { return texts_.contains(title); }

    /// By title. Of values that change over time, the last counts.
    std::map<std::string, std::string> valuesOf(const pugi::xml_node& element) const {
        std::map<std::string, std::string> values = defaults_;
        for (const pugi::xml_node value : element.child("attvalues").children("attvalue")) {
            const std::string key = value.attribute("for").as_string(value.attribute("id").value());
            values[titles_.contains(key) ? titles_.at(key) : key] = value.attribute("value").value();
        }
        return values;
    }

    /// The elements that give an edge's weight for some period or moment.
    std::vector<pugi::xml_node> dynamicWeightsOf(const pugi::xml_node& edge) const {
        std::vector<pugi::xml_node> weights;
        for (const pugi::xml_node value : edge.child("attvalues").children("attvalue")) {
            const std::string key = value.attribute("for").as_string(value.attribute("id").value());
            const auto isTime = [](const pugi::xml_attribute& attribute) {
                const std::string_view name = attribute.name();
                return name.starts_with("start") || name.starts_with("end") || name == "timestamp";
            };
            if ((key == "weight" || lowered(titles_.contains(key) ? titles_.at(key) : key) == "weight") &&
                value.find_attribute(isTime))
                weights.push_back(value);
        }
        return weights;
    }

private:
    std::map<std::string, std::string> titles_;
    std::map<std::string, std::string> defaults_;
    std::set<std::string> texts_;
};

} // namespace

Table readGexf(const TextFile& file, const ReadOptions& options, const Progress& progress) {
    const GraphXml xml(file, "gexf");
    const GexfAttributes ofNodes(xml.root.child("graph"), "node");
    const GexfAttributes ofEdges(xml.root.child("graph"), "edge");
    GraphBuilder graph(file.path());
    for (const pugi::xml_node& element : xml.nodes) {
        progress.report(0.5);
        const Index node = xml.addNode(graph, element);
        if (const pugi::xml_attribute label = element.attribute("label"))
            graph.setAttribute(node, "label", label.value(), true);
        for (const auto& [name, value] : ofNodes.valuesOf(element))
            graph.setAttribute(node, name == "label" && element.attribute("label") ? "label_2" : name, value,
                               ofNodes.isText(name));
    }
    const bool unweighted = options.weight == "none";
    std::size_t changing = 0;
    for (const pugi::xml_node& element : xml.edges) {
        progress.report(0.8);
        const auto [from, to] = xml.endsOf(graph, element);
        if (unweighted) {
            graph.addEdge(from, to);
            continue;
        }
        if (const std::vector<pugi::xml_node> periods = ofEdges.dynamicWeightsOf(element); !periods.empty()) {
            double sum = 0;
            for (const pugi::xml_node& period : periods)
                sum += parseWeight(period.attribute("value").value(), file, xml.placeOf(period));
            graph.addEdge(from, to, sum);
            changing += periods.size() > 1 ? 1 : 0;
            continue;
        }
        std::string weight = element.attribute("weight").value();
        for (const auto& [name, value] : ofEdges.valuesOf(element))
            if (weight.empty() && lowered(name) == "weight")
                weight = value;
        graph.addEdge(from, to,
                      weight.empty() ? std::nullopt : std::optional(parseWeight(weight, file, xml.placeOf(element))));
    }
    Table table = graph.finish("GEXF");
    if (unweighted)
        table.detected.emplace_back("weight", "none");
    if (changing > 0)
        table.notes.push_back({fmt::format("Added up the weights over time of {}.", counted(changing, "edge")),
                               {{"weight", "none", "makes all edges equal"}}});
    return table;
}

} // namespace driftmap
