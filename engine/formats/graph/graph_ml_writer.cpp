#include "engine/formats/graph/graph_ml_writer.h"

#include "engine/formats/graph/graph_xml.h"
#include "engine/map/cells/numbers.h"

#include <charconv>
#include <cmath>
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

void removeAttribute(pugi::xml_node root, const std::vector<pugi::xml_node>& nodes, const std::string& name) {
    const pugi::xml_node old = root.find_child([&](const pugi::xml_node& key) {
        return key.attribute("attr.name").value() == name && key.attribute("for").value() == std::string_view("node");
    });
    if (!old)
        return;
    for (pugi::xml_node node : nodes)
        node.remove_child(node.find_child_by_attribute("data", "key", old.attribute("id").value()));
    root.remove_child(old);
}

void addAttributes(pugi::xml_node root, const std::vector<pugi::xml_node>& nodes,
                   const std::vector<NodeAttribute>& attributes) {
    for (const auto& [name, type, cells] : attributes) {
        removeAttribute(root, nodes, name); // a key that no node has a value for may have the name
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

bool survivesAsWhole(const std::string& cell) {
    std::int64_t number = 0;
    std::from_chars(cell.data(), cell.data() + cell.size(), number);
    return cell.empty() || std::to_string(number) == cell;
}

/// Whether the number that the cell spells is written in the same way, zeros at the end of its decimals aside.
bool survivesAsNumber(const std::string& cell) {
    const double number = parseNumber(cell).value_or(NAN);
    const std::size_t point = cell.find('.');
    const std::size_t decimals = point == std::string::npos ? 0 : std::min<std::size_t>(cell.size() - point - 1, 30);
    return cell.empty() || (std::isfinite(number) &&
                            (fmt::format("{}", number) == cell || fmt::format("{:.{}f}", number, decimals) == cell));
}

/// A column is text unless nothing of it would be lost as numbers, as something of "007" or "4E4" would.
NodeAttribute attributeOf(const Column& column) {
    const auto all = [&](const auto& test) { return !column.quoted && std::ranges::all_of(column.cells, test); };
    return {column.name, all(survivesAsWhole) ? "long" : all(survivesAsNumber) ? "double" : "string", column.cells};
}

} // namespace

std::string copyGraphMl(const std::string& path, const std::vector<std::string>& removed,
                        const std::vector<NodeAttribute>& attributes) {
    InputFile input(path);
    const TextFile file(input);
    const GraphXml xml(file, "graphml");
    for (const std::string& name : removed)
        removeAttribute(xml.root, xml.nodes, name);
    addAttributes(xml.root, xml.nodes, attributes);
    return xmlText(xml.root);
}

std::string graphMlOf(const Table& table, const std::vector<std::string>& removed,
                      const std::vector<NodeAttribute>& attributes) {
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
        if (std::ranges::count(removed, column.name) == 0)
            addAttributes(root, nodes, {attributeOf(column)});
    addAttributes(root, nodes, attributes);

    const Graph& graph = table.graph.value();
    const bool weighted = std::ranges::any_of(table.ownWeights, [](double own) { return own != 1; });
    const std::string weight = weighted ? declareKey(root, "edge", "weight", "double") : "";
    for (std::size_t i = 0, written = 0; i < graph.size(); ++i) {
        for (std::size_t e = graph.offsets[i]; e < graph.offsets[i + 1]; ++e) {
            if (graph.targets[e] < i)
                continue;
            pugi::xml_node edge = network.append_child("edge");
            edge.append_attribute("source") = idOf(i).c_str();
            edge.append_attribute("target") = idOf(graph.targets[e]).c_str();
            if (weighted)
                addData(edge, weight, fmt::format("{}", table.ownWeights[written++]));
        }
    }
    return xmlText(root);
}

} // namespace driftmap
