#include "engine/formats/graph/node_link.h"

#include "engine/base/core/error.h"
#include "engine/base/core/limits.h"
#include "engine/map/cells/numbers.h"
#include "engine/map/cells/words.h"
#include "engine/map/interpret/edges.h"
#include "engine/map/interpret/graph_builder.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace driftmap {

namespace {

/// The values of a node or an edge, by name.
struct LinkFields : std::map<std::string, std::string> {
    using map::map;
    std::set<std::string> quoted; ///< the names of those that are strings
};

/// Null if it is absent.
const nlohmann::json& jsonMember(const nlohmann::json& object, const char* key) {
    static const nlohmann::json absent;
    const auto found = object.find(key);
    return found == object.end() ? absent : *found;
}

/// A list, such as NetworkX makes of a tuple, is joined by commas.
std::string jsonCell(const nlohmann::json& value, int depth = 0) {
    if (value.is_string())
        return value.get<std::string>();
    if (value.is_boolean())
        return value.get<bool>() ? "True" : "False";
    if (value.is_number())
        return value.is_number_float() ? fmt::format("{}", value.get<double>()) : value.dump();
    std::string list;
    if (value.is_array() && depth < 8)
        for (const nlohmann::json& item : value)
            list += (list.empty() ? "" : ", ") + jsonCell(item, depth + 1);
    return list;
}

/// Nested objects give names such as "meta.topic", apart from those that only wrap the attributes.
void collectLinkFields(const nlohmann::json& object, const std::string& prefix, int depth, LinkFields& fields) {
    for (const auto& [key, value] : object.items()) {
        const bool wraps = depth == 0 && (key == "data" || key == "attributes" || key == "metadata");
        if (value.is_object() && depth < 8)
            collectLinkFields(value, wraps ? prefix : prefix + key.substr(0, 1000) + '.', depth + 1, fields);
        else if (!value.is_null())
            fields[prefix + key] = jsonCell(value);
        if (value.is_string())
            fields.quoted.insert(prefix + key);
    }
}

/// Of a Cytoscape element only the data count, since the rest is about drawing it.
LinkFields linkFieldsOf(const nlohmann::json& element) {
    if (!element.is_object())
        return {{"id", jsonCell(element)}};
    const nlohmann::json& data = jsonMember(element, "data");
    const bool wrapped =
        !element.contains("id") && !element.contains("source") && (data.contains("id") || data.contains("source"));
    LinkFields fields;
    collectLinkFields(wrapped ? data : element, {}, 0, fields);
    return fields;
}

struct NodeLinkLists {
    std::vector<LinkFields> nodes;
    std::vector<LinkFields> edges;
    std::string edgesKey; ///< if they stand at the top of the file
};

NodeLinkLists findNodeLinkLists(const nlohmann::json& root) {
    NodeLinkLists lists;
    const nlohmann::json& elements = root.is_array() ? root : jsonMember(root, "elements");
    if (elements.is_array()) {
        for (const nlohmann::json& element : elements) {
            const nlohmann::json& data = jsonMember(element, "data");
            if (!data.is_object())
                return {};
            (data.contains("source") && data.contains("target") ? lists.edges : lists.nodes)
                .push_back(linkFieldsOf(element));
        }
        return lists;
    }
    for (const nlohmann::json* holder : {&root, &elements, &jsonMember(root, "graph")}) {
        const char* const key = jsonMember(*holder, "links").is_array() ? "links" : "edges";
        const nlohmann::json& nodes = jsonMember(*holder, "nodes");
        if (!nodes.is_structured() || !jsonMember(*holder, key).is_array())
            continue;
        for (const auto& [id, node] : nodes.items()) {
            LinkFields& fields = lists.nodes.emplace_back(linkFieldsOf(node));
            if (nodes.is_object())
                fields["id"] = id;
        }
        for (const nlohmann::json& edge : jsonMember(*holder, key))
            lists.edges.push_back(linkFieldsOf(edge));
        lists.edgesKey = holder == &root ? key : "";
        break;
    }
    return lists;
}

/// The fields of an edge that name its ends. Once D3 has run, each end is a copy of its node.
std::optional<std::array<std::string, 2>> linkEndFields(const LinkFields& edge) {
    for (const auto& [from, to] : {std::pair<std::string, std::string>{"source", "target"}, {"from", "to"}})
        for (const char* inner : {"", ".id", ".index", ".name"})
            if (edge.contains(from + inner) && edge.contains(to + inner))
                return std::array{from + inner, to + inner};
    return std::nullopt;
}

class NodeLinkReader {
public:
    NodeLinkReader(NodeLinkLists lists, std::array<std::string, 2> ends)
        : lists_(std::move(lists)), ends_(std::move(ends)) {}

    Table read(const ReadOptions& options, const Progress& progress) {
        for (std::size_t e = 0; e < lists_.edges.size(); ++e)
            for (const std::string& end : ends_)
                if (!lists_.edges[e].contains(end))
                    throw InputError(fmt::format("edge {} has no {}.", grouped(e + 1), end));
        addNodes();
        Notes notes;
        const std::string weight = weightField(options, notes);
        for (std::size_t e = 0; e < lists_.edges.size(); ++e) {
            progress.check();
            const Index from = graph_.node(lists_.edges[e].at(ends_[0]));
            graph_.addEdge(from, graph_.node(lists_.edges[e].at(ends_[1])), weightOf(e, weight));
        }
        if (const std::size_t added = graph_.size() - lists_.nodes.size(); added > 0)
            notes.emplace_back(fmt::format("Added {} that only the edges name.", counted(added, "node")));
        Table table = graph_.finish("JSON");
        table.notes.insert(table.notes.begin(), notes.begin(), notes.end());
        table.detected.emplace_back("weight", weight.empty() ? "none" : weight);
        if (!lists_.edgesKey.empty()) {
            table.detected.emplace_back("matrix", lists_.edgesKey);
            table.detected.emplace_back("matrices", lists_.edgesKey + ", nodes");
        }
        return table;
    }

private:
    bool allNodesHave(const char* field) const {
        return std::ranges::all_of(lists_.nodes, [&](const LinkFields& node) { return node.contains(field); });
    }

    template <typename Test>
    bool allEndsAre(const Test& test) const {
        return std::ranges::all_of(
            lists_.edges, [&](const LinkFields& edge) { return test(edge.at(ends_[0])) && test(edge.at(ends_[1])); });
    }

    /// The nodes' field that the edges refer to. Empty if they refer to the nodes' indices in their list.
    std::string keyField() const {
        std::string first;
        for (const char* field : {"id", "key", "name", "label"}) {
            if (!allNodesHave(field))
                continue;
            std::set<std::string_view> keys;
            for (const LinkFields& node : lists_.nodes)
                keys.insert(node.at(field));
            if (allEndsAre([&](const std::string& end) { return keys.contains(end); }))
                return field;
            first = first.empty() ? field : first;
        }
        const std::size_t count = lists_.nodes.size();
        if (allEndsAre([&](const std::string& end) { return parseCount(end).value_or(count) < count; }))
            return {};
        if (first.empty())
            throw InputError("not every node has an id, and the edges do not refer to the nodes by their indices.");
        return first;
    }

    void addNodes() {
        const std::string key = keyField();
        const std::string naming = key.empty() && allNodesHave("id") ? "id" : key;
        for (std::size_t i = 0; i < lists_.nodes.size(); ++i) {
            const LinkFields& fields = lists_.nodes[i];
            const Index node = graph_.node(key.empty() ? std::to_string(i) : fields.at(key));
            if (node != i)
                throw InputError(fmt::format("nodes {} and {} have the same {}, {}.", grouped(node + 1), grouped(i + 1),
                                             key, excerpt(fields.at(key))));
            for (const auto& [name, value] : fields) {
                if (!naming.empty() && name == naming)
                    graph_.rename(node, value);
                else
                    graph_.setAttribute(node, name, value, fields.quoted.contains(name));
            }
        }
    }

    /// Chosen as in a list of edges. Empty for none.
    std::string weightField(const ReadOptions& options, Notes& notes) const {
        const std::span<const LinkFields> edges =
            std::span(lists_.edges).first(std::min(lists_.edges.size(), EdgeSample::mostRows));
        EdgeSample sample{{ends_[0], ends_[1]}, {}};
        std::set<std::string> others;
        for (const LinkFields& edge : lists_.edges)
            for (const auto& [name, value] : edge)
                if (!name.starts_with("source.") && !name.starts_with("target.") && name != ends_[0] &&
                    name != ends_[1] && name != "SUID" &&
                    (others.size() < EdgeSample::mostColumns || name == "weight" || name == options.weight))
                    others.insert(name);
        if (others.erase("weight") > 0) // before a count or a score
            sample.names.emplace_back("weight");
        sample.names.insert(sample.names.end(), others.begin(), others.end());
        for (const std::string& name : sample.names) {
            std::vector<std::string>& cells = sample.columns.emplace_back();
            for (const LinkFields& edge : edges)
                cells.push_back(edge.contains(name) ? edge.at(name) : "");
        }
        const std::optional<std::size_t> column = guessWeight(sample, {}, options, notes);
        return column ? sample.names[*column] : "";
    }

    std::optional<double> weightOf(std::size_t edge, const std::string& field) const {
        const auto found = lists_.edges[edge].find(field);
        if (field.empty() || found == lists_.edges[edge].end() || isMissing(found->second))
            return std::nullopt;
        const std::optional<double> weight = parseNumber(found->second);
        if (!weight || !std::isfinite(*weight) || *weight < 0)
            throw InputError(
                fmt::format("the weight of edge {} cannot be {}.", grouped(edge + 1), excerpt(found->second)),
                {{"weight", "none", "makes all edges equal"}});
        return weight;
    }

    NodeLinkLists lists_;
    std::array<std::string, 2> ends_;
    GraphBuilder graph_{""};
};

} // namespace

std::optional<Table> readNodeLink(std::string_view text, const ReadOptions& options, const Progress& progress) {
    const auto has = [text](std::string_view key) { return text.find(key) != std::string_view::npos; };
    const bool hasEnds = (has("\"source\"") && has("\"target\"")) || (has("\"from\"") && has("\"to\""));
    if ((options.input != Input::Auto && options.input != Input::Graph) || options.transpose == Answer::Yes ||
        !hasEnds || !(has("\"nodes\"") || has("\"data\"")))
        return std::nullopt;
    requireMemory(20 * double(text.size()), "its network");
    NodeLinkLists lists = findNodeLinkLists(nlohmann::json::parse(text, nullptr, false));
    if (lists.nodes.empty() || lists.edges.empty() || (!options.matrix.empty() && options.matrix != lists.edgesKey))
        return std::nullopt;
    std::optional<std::array<std::string, 2>> ends = linkEndFields(lists.edges[0]);
    if (!ends)
        return std::nullopt;
    return NodeLinkReader(std::move(lists), std::move(*ends)).read(options, progress);
}

} // namespace driftmap
