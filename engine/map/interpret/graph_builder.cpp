#include "engine/map/interpret/graph_builder.h"

#include "engine/base/core/error.h"
#include "engine/base/core/limits.h"
#include "engine/embedding/prepare/undirected.h"
#include "engine/map/cells/numbers.h"
#include "engine/map/cells/words.h"

#include <array>
#include <fmt/format.h>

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

void GraphBuilder::setAttribute(Index node, const std::string& column, std::string value, bool quoted) {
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
    found->quoted |= quoted && !value.empty();
    found->cells[node] = std::move(value);
}

void GraphBuilder::addEdge(Index from, Index to, std::optional<double> weight) {
    weighted_ |= weight.has_value();
    edges_.push_back({from, to, weight.value_or(1)});
}

void GraphBuilder::dropMirroredEdges() {
    std::array<std::vector<std::tuple<Index, Index, double>>, 2> halves;
    for (const auto& [from, to, weight] : edges_)
        if (from != to)
            halves[from < to ? 0 : 1].emplace_back(std::min(from, to), std::max(from, to), weight);
    if (halves[0].size() != halves[1].size())
        return;
    for (auto& half : halves)
        std::ranges::sort(half);
    if (halves[0] == halves[1])
        std::erase_if(edges_, [](const Edge& edge) { return edge.from > edge.to; });
}

Table GraphBuilder::finish(const std::string& format, bool byNumber) {
    std::vector<Index> order = allIndices(size());
    if (byNumber && std::ranges::all_of(names_, [](const std::string& name) { return parseCount(name).has_value(); }))
        std::ranges::stable_sort(order, {}, [&](Index i) { return parseCount(names_[i]); });
    const std::vector<Index> places = inversePermutation(order);
    for (Edge& edge : edges_)
        edge = {places[edge.from], places[edge.to], edge.weight};

    Table table;
    table.rows = size();
    table.graph = inFile(
        path_, [&] { return undirectedGraph(size(), std::move(edges_), weighted_, table.notes, &table.ownWeights); });
    attributes_.insert(attributes_.begin(), {"id", Role::Id, std::move(names_)});
    for (Column& attribute : attributes_) {
        attribute.cells.resize(table.rows);
        Column& column = table.columns.emplace_back(Column{attribute.name, attribute.role});
        column.quoted = attribute.quoted;
        for (const Index i : order)
            column.cells.push_back(std::move(attribute.cells[i]));
    }
    makeNamesUnique(table.columns);
    table.detected = {
        {"format", format}, {"input", "graph"}, {"edges", std::to_string(table.graph->targets.size() / 2)}};
    return table;
}

double edgeWeightOf(std::string_view text, char decimal) {
    const std::optional<double> weight = parseSpelledNumber(text, decimal);
    if (!weight || !std::isfinite(*weight))
        throw InputError(fmt::format("the weight {} is not a finite number.", excerpt(text)));
    if (*weight < 0)
        throw InputError(fmt::format("the weight {} is negative. Weights say how strongly nodes are linked, from 0 up.",
                                     excerpt(text)),
                         {{"weight", "none", "makes all the edges of a list equal"}});
    return *weight;
}

} // namespace driftmap
