#include "engine/formats/graph/dot.h"

#include "engine/base/core/error.h"
#include "engine/base/core/limits.h"
#include "engine/formats/graph/dot_lexer.h"
#include "engine/map/interpret/graph_builder.h"

#include "engine/formats/graph/graphs.h"
#include <fmt/format.h>

namespace driftmap {

namespace {

/// What a label shows: no HTML tags, spaces for its line breaks, and its owner's name for \N or \G.
std::string shownDotLabel(const DotToken& label, const std::string& owner) {
    std::string shown;
    const auto addSpace = [&shown] { shown += shown.ends_with(' ') ? "" : " "; };
    const std::string& text = label.text;
    for (std::size_t at = 0; at < text.size() && shown.size() < maxFieldBytes; ++at) {
        if (label.kind == DotToken::Kind::Html && text[at] == '<') {
            at = std::min(text.find('>', at), text.size());
            addSpace();
        } else if (label.kind != DotToken::Kind::Html && text[at] == '\\' && at + 1 < text.size()) {
            const char escaped = text[++at];
            if (escaped == 'n' || escaped == 'l' || escaped == 'r')
                addSpace();
            else
                shown += escaped == 'N' || escaped == 'G' ? owner : std::string(1, escaped);
        } else {
            shown += text[at];
        }
    }
    return std::string(trimmed(shown));
}

class DotReader {
public:
    DotReader(const TextFile& file, const ReadOptions& options, const Progress& progress)
        : file_(file), options_(options), progress_(progress), tokens_(file), graph_(file.path()),
          weightName_(options.weight.empty() ? "weight" : options.weight) {}

    Table read() {
        strict_ = tokens_.accept("strict");
        directed_ = tokens_.accept("digraph");
        if (!directed_)
            expect("graph");
        if (tokens_.peek().isId())
            tokens_.take();
        Subgraph root;
        readBody(root, 0);

        const bool weighted = std::ranges::any_of(edges_, [](const Link& edge) { return edge.weight.has_value(); });
        if (!weighted && !options_.weight.empty() && options_.weight != "none")
            throw InputError({file_.path()}, fmt::format("no edge has the attribute {}.", excerpt(options_.weight)));
        for (const Link& edge : edges_)
            graph_.addEdge(edge.from, edge.to, edge.weight);
        for (const auto& [column, groups] : {std::pair{"cluster", &clusterOf_}, std::pair{"subgraph", &subgraphOf_}}) {
            for (const auto& [node, group] : *groups) {
                spend(group->title().size());
                graph_.setAttribute(node, column, group->title());
            }
        }
        Table table = graph_.finish("DOT");
        table.declaredLabel = clusterOf_.empty() ? "" : "cluster";
        table.detected.emplace_back("weight", weighted ? weightName_ : "none");
        tokens_.accept(";");
        if (tokens_.peek().is("graph") || tokens_.peek().is("digraph") || tokens_.peek().is("strict"))
            table.notes.emplace_back("Read only the first of the file's graphs.");
        else if (tokens_.peek().kind != DotToken::Kind::End)
            failExpecting("the end of the file");
        return table;
    }

private:
    using Attributes = std::map<std::string, DotToken>;

    struct Subgraph {
        std::string name{};
        std::string label{};
        bool cluster = false;
        Attributes nodeDefaults{};
        std::optional<double> defaultWeight{};
        std::set<Index> members{};

        const std::string& title() const { return label.empty() ? name : label; }
    };

    struct Link {
        Index from;
        Index to;
        std::optional<double> weight;
    };

    [[noreturn]] void failExpecting(std::string_view wanted) const {
        const DotToken& found = tokens_.peek();
        file_.fail(found.at, found.kind == DotToken::Kind::End
                                 ? fmt::format("the file ends where {} should come. It may be cut short.", wanted)
                                 : fmt::format("{} should come here, and not {}.", wanted, excerpt(found.text)));
    }

    void expect(std::string_view word) {
        if (!tokens_.accept(word))
            failExpecting(excerpt(word));
    }

    DotToken takeId() {
        if (!tokens_.peek().isId())
            failExpecting("a name or a value");
        return tokens_.take();
    }

    /// Defaults and edges between subgraphs multiply, so a short file could ask for any amount of memory.
    void spend(std::size_t bytes) {
        spent_ += bytes;
        if (spent_ > 100'000'000 + 200 * file_.text().size())
            file_.fail(tokens_.peek().at, "its subgraphs and defaults multiply to far more than the file's size.");
    }

    void readBody(Subgraph& scope, int depth) {
        constexpr int deepest = 64;
        if (depth > deepest)
            file_.fail(tokens_.peek().at, fmt::format("the subgraphs are nested more than {} deep.", deepest));
        expect("{");
        while (!tokens_.accept("}")) {
            progress_.report(double(tokens_.peek().at - file_.text().data()) / double(file_.text().size()));
            if (!tokens_.accept(";"))
                readStatement(scope, depth);
        }
    }

    void readStatement(Subgraph& scope, int depth) {
        if (tokens_.accept("node")) {
            for (auto& [name, value] : readAttributes())
                scope.nodeDefaults[name] = std::move(value);
        } else if (tokens_.accept("edge")) {
            if (const std::optional<double> weight = weightIn(readAttributes()))
                scope.defaultWeight = weight;
        } else if (tokens_.accept("graph")) {
            for (const auto& [name, value] : readAttributes())
                setGraphAttribute(scope, name, value);
        } else if (!tokens_.peek().isId()) {
            readChain(scope, readSubgraph(scope, depth), false, depth);
        } else if (const DotToken first = tokens_.take(); tokens_.accept("=")) {
            setGraphAttribute(scope, first.text, takeId());
        } else {
            readChain(scope, readNodes(scope, first), true, depth);
        }
    }

    static void setGraphAttribute(Subgraph& scope, const std::string& name, const DotToken& value) {
        if (name == "label")
            scope.label = shownDotLabel(value, scope.name);
        scope.cluster |= name == "cluster" && lowered(value.text) == "true";
    }

    Attributes readAttributes() {
        Attributes attributes;
        while (tokens_.accept("[")) {
            while (!tokens_.accept("]")) {
                const DotToken name = takeId();
                attributes[name.text] = tokens_.accept("=") ? takeId() : DotToken{DotToken::Kind::Id, "true", name.at};
                if (!tokens_.accept(","))
                    tokens_.accept(";");
            }
        }
        return attributes;
    }

    std::optional<double> weightIn(const Attributes& attributes) const {
        const auto found = attributes.find(weightName_);
        if (options_.weight == "none" || found == attributes.end() || found->second.text.empty())
            return std::nullopt;
        return parseWeight(found->second.text, file_, found->second.at);
    }

    void setAttributes(Index node, const Attributes& attributes) {
        for (const auto& [name, value] : attributes) {
            std::string text = name == "label" ? shownDotLabel(value, names_[node]) : value.text;
            spend(sizeof(std::string) + text.size());
            graph_.setAttribute(node, name, std::move(text));
        }
    }

    /// A list such as `a:port:n, b`, whose first name has been taken.
    std::vector<Index> readNodes(Subgraph& scope, const DotToken& first) {
        std::vector<Index> nodes;
        for (std::string name = first.text;; name = takeId().text) {
            const Index node = nodes.emplace_back(graph_.node(name));
            if (node == names_.size()) {
                names_.push_back(name);
                setAttributes(node, scope.nodeDefaults);
            }
            scope.members.insert(node);
            while (tokens_.accept(":"))
                takeId();
            if (!tokens_.accept(","))
                return nodes;
        }
    }

    /// Returns its nodes. A subgraph whose name has come before is continued.
    std::vector<Index> readSubgraph(Subgraph& parent, int depth) {
        if (!tokens_.peek().is("subgraph") && !tokens_.peek().is("{"))
            failExpecting("a node or a subgraph");
        const std::string name = tokens_.accept("subgraph") && tokens_.peek().isId() ? tokens_.take().text : "";
        Subgraph unnamed;
        Subgraph& scope = name.empty() ? unnamed : named_[{parent.name, name}];
        scope.name = name;
        scope.cluster |= lowered(name).starts_with("cluster");
        for (const auto& [attribute, value] : parent.nodeDefaults) {
            spend(sizeof(std::string) + attribute.size() + value.text.size());
            scope.nodeDefaults.emplace(attribute, value);
        }
        if (!scope.defaultWeight)
            scope.defaultWeight = parent.defaultWeight;
        if (name.empty() || tokens_.peek().is("{"))
            readBody(scope, depth + 1);

        std::vector<Index> members(scope.members.begin(), scope.members.end());
        spend(members.size() * sizeof(Link));
        parent.members.insert(members.begin(), members.end());
        if (!name.empty()) // the innermost closes first, and keeps its nodes
            for (const Index node : members)
                (scope.cluster ? clusterOf_ : subgraphOf_).emplace(node, &scope);
        return members;
    }

    /// The rest of a statement that starts with these nodes: any edges, and then attributes.
    void readChain(Subgraph& scope, std::vector<Index> first, bool plainNodes, int depth) {
        std::vector<std::vector<Index>> chain;
        chain.push_back(std::move(first));
        while (tokens_.accept("--"))
            chain.push_back(tokens_.peek().isId() ? readNodes(scope, tokens_.take()) : readSubgraph(scope, depth));
        const Attributes attributes = readAttributes();
        if (chain.size() == 1 && plainNodes)
            for (const Index node : chain[0])
                setAttributes(node, attributes);
        for (std::size_t step = 1; step < chain.size(); ++step) {
            const std::optional<double> weight = weightIn(attributes);
            spend(chain[step - 1].size() * chain[step].size() * sizeof(Link));
            for (const Index from : chain[step - 1])
                for (const Index to : chain[step])
                    addEdge({from, to, weight}, scope);
        }
    }

    /// In a strict graph, an edge that is named again is the same edge.
    void addEdge(Link edge, const Subgraph& scope) {
        if (!directed_ && edge.from > edge.to)
            std::swap(edge.from, edge.to);
        const std::size_t number =
            strict_ ? edgeNumbers_.try_emplace({edge.from, edge.to}, edges_.size()).first->second : edges_.size();
        if (number == edges_.size())
            edges_.push_back({edge.from, edge.to, scope.defaultWeight});
        if (edge.weight)
            edges_[number].weight = edge.weight;
    }

    const TextFile& file_;
    const ReadOptions& options_;
    Progress progress_;
    DotLexer tokens_;
    GraphBuilder graph_;
    std::string weightName_;
    bool strict_ = false;
    bool directed_ = false;
    std::size_t spent_ = 0;
    std::vector<std::string> names_;
    std::vector<Link> edges_;
    std::map<std::pair<Index, Index>, std::size_t> edgeNumbers_;
    std::map<std::pair<std::string, std::string>, Subgraph> named_; // by the parent's name and its own
    std::map<Index, const Subgraph*> clusterOf_;
    std::map<Index, const Subgraph*> subgraphOf_;
};

} // namespace

bool looksLikeDot(const TextFile& file) {
    try {
        DotLexer tokens(file);
        tokens.accept("strict");
        if (!tokens.accept("graph") && !tokens.accept("digraph"))
            return false;
        if (tokens.peek().isId())
            tokens.take();
        return tokens.peek().is("{");
    } catch (const InputError&) {
        return false;
    }
}

Table readDot(const TextFile& file, const ReadOptions& options, const Progress& progress) {
    return DotReader(file, options, progress).read();
}

} // namespace driftmap
