#include "engine/io/graph_builder.h"

#include "engine/core/error.h"
#include "engine/io/limits.h"
#include "engine/io/numbers.h"
#include "engine/io/words.h"

#include <fmt/core.h>

namespace driftmap {

Index GraphBuilder::node(std::string_view key) {
    const auto [found, added] = keys_.try_emplace(std::string(key), Index(names_.size()));
    if (added) {
        requireShape(names_.size() + 1, 0, path_);
        if (key.size() > maxFieldBytes)
            throw InputError(fmt::format("{}: the name {} is longer than the limit of {}.", path_, excerpt(key),
                                         describeBytes(maxFieldBytes)));
        names_.emplace_back(key);
    }
    return found->second;
}

std::optional<Index> GraphBuilder::find(std::string_view key) const {
    const auto found = keys_.find(std::string(key));
    return found == keys_.end() ? std::nullopt : std::optional(found->second);
}

void GraphBuilder::numberNodes(std::size_t count) {
    requireShape(count, 0, path_);
    while (names_.size() < count)
        names_.push_back(std::to_string(names_.size() + 1));
}

void GraphBuilder::setAttribute(Index node, const std::string& column, std::string value) {
    constexpr std::size_t mostAttributes = 1000;
    auto found = std::ranges::find(attributes_, column, &Column::name);
    if (found == attributes_.end()) {
        if (attributes_.size() == mostAttributes)
            throw InputError(fmt::format("{}: the nodes have more attributes than the limit of {}.", path_,
                                         grouped(mostAttributes)));
        requireMemory(double(attributes_.size()) * double(size()) * sizeof(std::string),
                      path_ + ": its nodes' attributes");
        found = attributes_.insert(found, {column, Role::Label});
    }
    found->cells.resize(std::max<std::size_t>(found->cells.size(), node + 1));
    found->cells[node] = std::move(value);
}

void GraphBuilder::addEdge(Index from, Index to, std::optional<double> weight) {
    weighted_ |= weight.has_value();
    if (from == to)
        ++loops_;
    else if (weight != 0.0)
        edges_.push_back({std::min(from, to), std::max(from, to), weight.value_or(1)});
}

Graph GraphBuilder::merge(Notes& notes) {
    std::ranges::stable_sort(edges_, {}, [](const Edge& edge) { return std::pair(edge.low, edge.high); });
    const double unit = std::ranges::max(edges_, {}, &Edge::weight).weight;
    std::vector<Edge> merged;
    for (const Edge& edge : edges_) {
        if (merged.empty() || merged.back().low != edge.low || merged.back().high != edge.high)
            merged.push_back({edge.low, edge.high, 0});
        merged.back().weight = weighted_ ? merged.back().weight + edge.weight / unit : 1;
    }
    if (merged.size() < edges_.size())
        notes.push_back(fmt::format("Merged {} that repeat or reverse another{}.",
                                    counted(edges_.size() - merged.size(), "edge"),
                                    weighted_ ? ", adding up their weights" : ""));
    const double heaviest = std::ranges::max(merged, {}, &Edge::weight).weight;
    return collectLists(size(), [&](const auto& add) {
        for (const Edge& edge : merged) {
            const auto weight = static_cast<float>(std::max(edge.weight / heaviest, 1e-12));
            add(edge.low, edge.high, weight);
            add(edge.high, edge.low, weight);
        }
    });
}

Table GraphBuilder::finish(const std::string& format, bool byNumber) {
    if (edges_.empty())
        throw InputError(fmt::format("{} has {} but no edge between two of them.", path_, counted(size(), "node")));
    std::vector<Index> order = allIndices(size());
    if (byNumber && std::ranges::all_of(names_, [](const std::string& name) { return parseCount(name).has_value(); }))
        std::ranges::stable_sort(order, {}, [&](Index i) { return parseCount(names_[i]); });
    const std::vector<Index> places = placesIn(order);
    for (Edge& edge : edges_)
        edge = {std::min(places[edge.low], places[edge.high]), std::max(places[edge.low], places[edge.high]),
                edge.weight};

    Table table;
    table.rows = size();
    table.graph = merge(table.notes);
    attributes_.insert(attributes_.begin(), {"id", Role::Id, std::move(names_)});
    for (Column& attribute : attributes_) {
        attribute.cells.resize(table.rows);
        Column& column = table.columns.emplace_back(Column{attribute.name, attribute.role});
        for (const Index i : order)
            column.cells.push_back(std::move(attribute.cells[i]));
    }
    makeNamesUnique(table.columns);
    if (loops_ > 0)
        table.notes.push_back(fmt::format("Dropped {}.", counted(loops_, "self-loop")));
    if (const auto parts = table.graph->components(); parts.size() > 1)
        table.notes.push_back(
            fmt::format("The graph falls into {}. The largest has {}, and the others are placed around it.",
                        counted(parts.size(), "part"), counted(parts[0].size(), "node")));
    table.detected = {
        {"format", format}, {"input", "graph"}, {"edges", std::to_string(table.graph->targets.size() / 2)}};
    return table;
}

double parseWeight(std::string_view text, const TextFile& file, const char* at, char decimal) {
    const std::optional<double> weight = parseSpelledNumber(text, decimal);
    if (!weight || !std::isfinite(*weight))
        file.fail(at, fmt::format("the weight {} is not a finite number.", excerpt(text)));
    if (*weight < 0)
        file.fail(at, fmt::format("the weight {} is negative. Weights say how strongly nodes are tied, from 0 up.",
                                  excerpt(text)));
    return *weight;
}

} // namespace driftmap
