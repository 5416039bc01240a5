#include "engine/io/graph/graph_ml_writer.h"

#include "engine/io/graph/graph_xml.h"
#include "engine/io/stream/numbers.h"
#include "engine/io/stream/words.h"

#include <fmt/format.h>
#include <sstream>

namespace driftmap {
namespace {

/// XML has no way to write the other control characters.
std::string withoutControls(std::string text) {
    std::ranges::replace_if(
        text, [](char c) { return static_cast<unsigned char>(c) < ' ' && c != '\t' && c != '\n'; }, ' ');
    return text;
}

/// Returns its id.
std::string declareKey(pugi::xml_node root, const char* owner, const std::string& name, const char* type) {
    std::string id;
    for (int number = 0; id.empty() || root.find_child_by_attribute("key", "id", id.c_str()); ++number)
        id = fmt::format("d{}", number);
    pugi::xml_node key = root.insert_child_before("key", root.find_child([](const pugi::xml_node& child) {
        return child.name() == std::string_view("graph") || child.name() == std::string_view("data");
    }));
    key.append_attribute("id") = id.c_str();
    key.append_attribute("for") = owner;
    key.append_attribute("attr.name") = withoutControls(name).c_str();
    key.append_attribute("attr.type") = type;
    return id;
}

void addData(pugi::xml_node element, const std::string& key, const std::string& value) {
    const pugi::xml_node nested = element.child("graph"); // which must come last
    pugi::xml_node data = nested ? element.insert_child_before("data", nested) : element.append_child("data");
    data.append_attribute("key") = key.c_str();
    data.text() = withoutControls(value).c_str();
}

void addAttributes(pugi::xml_node root, const std::vector<pugi::xml_node>& nodes,
                   const std::vector<NodeAttribute>& attributes) {
    for (const auto& [name, type, cells] : attributes) {
        if (const pugi::xml_node old = root.find_child_by_attribute("key", "attr.name", name.c_str());
            old.attribute("for").value() == std::string_view("node")) {
            for (pugi::xml_node node : nodes)
                node.remove_child(node.find_child_by_attribute("data", "key", old.attribute("id").value()));
            root.remove_child(old);
        }
        const std::string key = declareKey(root, "node", name, type);
        for (std::size_t i = 0; i < nodes.size(); ++i)
            if (!cells.at(i).empty())
                addData(nodes[i], key, cells[i]);
    }
}

std::string xmlText(const pugi::xml_node& root) {
    std::ostringstream text;
    text << R"(<?xml version="1.0" encoding="UTF-8"?>)" << '\n';
    root.print(text, "  ", pugi::format_default, pugi::encoding_utf8);
    return std::move(text).str();
}

/// Numbers if all are spelled as those, so that "007" stays as it is.
NodeAttribute attributeOf(const Column& column) {
    const auto isWhole = [](const std::string& cell) {
        return cell.empty() || (parseCount(cell) && std::to_string(*parseCount(cell)) == cell);
    };
    const auto isNumber = [](const std::string& cell) {
        return cell.empty() || (parseNumber(cell) && !(cell.size() > 1 && cell[0] == '0' && cell[1] != '.'));
    };
    return {column.name,
            std::ranges::all_of(column.cells, isWhole)    ? "long"
            : std::ranges::all_of(column.cells, isNumber) ? "double"
                                                          : "string",
            column.cells};
}

} // namespace

std::string copyGraphMl(const std::string& path, const std::vector<NodeAttribute>& attributes) {
    InputFile input(path);
    const TextFile file(input);
    const GraphXml xml(file, "graphml");
    addAttributes(xml.root, xml.nodes, attributes);
    return xmlText(xml.root);
}

std::string graphMlOf(const Table& table, const std::vector<NodeAttribute>& attributes) {
    pugi::xml_document document;
    pugi::xml_node root = document.append_child("graphml");
    root.append_attribute("xmlns") = "http://graphml.graphdrawing.org/xmlns";
    pugi::xml_node network = root.append_child("graph");
    network.append_attribute("edgedefault") = "undirected";

    // Where names repeat, the nodes go by their numbers.
    const std::vector<std::string>& names = table.columns.front().cells;
    const bool named = std::set<std::string_view>(names.begin(), names.end()).size() == table.rows;
    const auto idOf = [&](std::size_t i) { return named ? withoutControls(names[i]) : std::to_string(i + 1); };
    std::vector<pugi::xml_node> nodes;
    for (std::size_t i = 0; i < table.rows; ++i)
        nodes.emplace_back(network.append_child("node")).append_attribute("id") = idOf(i).c_str();
    for (const Column& column : std::span(table.columns).subspan(named ? 1 : 0))
        addAttributes(root, nodes, {attributeOf(column)});
    addAttributes(root, nodes, attributes);

    const Graph& graph = table.graph.value();
    const bool weighted = table.heaviestEdge != 1 || std::ranges::min(graph.weights) != 1;
    const std::string weight = weighted ? declareKey(root, "edge", "weight", "double") : "";
    for (std::size_t i = 0; i < graph.size(); ++i) {
        for (std::size_t e = graph.offsets[i]; e < graph.offsets[i + 1]; ++e) {
            if (graph.targets[e] < i)
                continue;
            pugi::xml_node edge = network.append_child("edge");
            edge.append_attribute("source") = idOf(i).c_str();
            edge.append_attribute("target") = idOf(graph.targets[e]).c_str();
            if (weighted)
                addData(edge, weight, fmt::format("{:.6g}", table.heaviestEdge * graph.weights[e]));
        }
    }
    return xmlText(root);
}

} // namespace driftmap
