#include "engine/base/core/limits.h"
#include "engine/formats/graph/graphs.h"
#include "engine/map/interpret/graph_builder.h"

#include <fmt/format.h>
#include <pugixml.hpp>

namespace driftmap {

namespace {

/// GML writes what is not ASCII as XML's entities.
std::string withoutEntities(std::string_view text) {
    pugi::xml_document document;
    std::string escaped;
    for (const char c : text)
        escaped += c == '<' ? "&lt;" : std::string(1, c);
    const bool decodable =
        text.find('&') != std::string_view::npos && document.load_string(fmt::format("<a>{}</a>", escaped).c_str());
    return decodable ? document.first_child().text().get() : std::string(text);
}

/// GML is nested lists of keys and values.
class GmlReader {
public:
    explicit GmlReader(const TextFile& file) : file_(file), rest_(file.text()), graph_(file.path()) {}

    Table read(const Progress& progress) {
        for (std::string_view key; (key = token()) != "graph"; skipValue(token()))
            if (key.empty())
                file_.fail(rest_.data(), "a GML file needs a list called graph.");
        open();
        std::vector<Fields> edges;
        for (std::string_view key; (key = needed()) != "]";) {
            progress.report(1 - double(rest_.size()) / double(file_.text().size()));
            if (key == "node")
                addNode(fields());
            else if (key == "edge")
                edges.push_back(fields());
            else
                skipValue(needed());
        }
        for (const Fields& edge : edges) {
            const auto weight = edge.find("weight") ? edge.find("weight") : edge.find("value");
            graph_.addEdge(end(edge, "source"), end(edge, "target"),
                           weight ? std::optional(parseWeight(*weight, file_, weight->data())) : std::nullopt);
        }
        return graph_.finish("GML");
    }

private:
    /// A list's plain values. Lists within it are about drawing, and are passed over.
    struct Fields {
        const char* at;
        std::vector<std::pair<std::string_view, std::string_view>> pairs{};

        std::optional<std::string_view> find(std::string_view key) const {
            const auto found = std::ranges::find(pairs, key, [](const auto& pair) { return pair.first; });
            return found == pairs.end() ? std::nullopt : std::optional(found->second);
        }
    };

    /// Empty at the end. A string keeps its quotes.
    std::string_view token() {
        constexpr std::string_view blanks = " \t\r\n";
        for (;; takeLine(rest_)) {
            rest_.remove_prefix(std::min(rest_.size(), rest_.find_first_not_of(blanks)));
            if (!rest_.starts_with('#'))
                break;
        }
        std::size_t length = std::max<std::size_t>(1, rest_.find_first_of(" \t\r\n[]"));
        if (rest_.starts_with('"') && (length = rest_.find('"', 1) + 1) == 0)
            file_.fail(rest_.data(), "a quote opens here and is never closed.");
        const std::string_view taken = rest_.substr(0, length);
        if (taken.size() > maxFieldBytes)
            file_.fail(rest_.data(),
                       fmt::format("this value is longer than the limit of {}.", describeBytes(maxFieldBytes)));
        rest_.remove_prefix(taken.size());
        return taken;
    }

    std::string_view needed() {
        const std::string_view taken = token();
        if (taken.empty())
            file_.fail(rest_.data(), "the file ends inside a list. It may be cut short.");
        return taken;
    }

    void open() {
        if (const std::string_view bracket = needed(); bracket != "[")
            file_.fail(bracket.data(), fmt::format("a list should open here, and not {}.", excerpt(bracket)));
    }

    void skipValue(std::string_view first) {
        for (std::size_t depth = first == "[" ? 1 : 0; depth > 0;) {
            const std::string_view next = needed();
            depth = next == "[" ? depth + 1 : next == "]" ? depth - 1 : depth;
        }
    }

    Fields fields() {
        Fields result{rest_.data()};
        open();
        for (std::string_view key; (key = needed()) != "]";) {
            const std::string_view value = needed();
            if (value == "]")
                file_.fail(key.data(), excerpt(key) + " has no value.");
            if (value != "[")
                result.pairs.emplace_back(key, value.starts_with('"') ? value.substr(1, value.size() - 2) : value);
            skipValue(value);
        }
        return result;
    }

    void addNode(const Fields& node) {
        const std::optional<std::string_view> id = node.find("id");
        if (!id || graph_.find(*id))
            file_.fail(node.at, "a node needs an id that no other has.");
        const Index index = graph_.node(*id);
        const std::string_view naming = node.find("label") ? "label" : "name";
        for (const auto& [key, value] : node.pairs) {
            if (key == naming)
                graph_.rename(index, withoutEntities(value));
            else if (key != "id")
                graph_.setAttribute(index, std::string(key), withoutEntities(value), value.data()[-1] == '"');
        }
    }

    Index end(const Fields& edge, std::string_view key) const {
        const std::optional<Index> node = graph_.find(edge.find(key).value_or("\n"));
        if (!node)
            file_.fail(edge.at, fmt::format("this edge's {} is not the id of a node.", key));
        return *node;
    }

    const TextFile& file_;
    std::string_view rest_;
    GraphBuilder graph_;
};

} // namespace

Table readGml(const TextFile& file, const Progress& progress) {
    return GmlReader(file).read(progress);
}

} // namespace driftmap
