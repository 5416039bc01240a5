// Collects nodes, attributes and edges from any graph format, and makes one undirected graph of them.
#pragma once

#include "driftmap/data.h"
#include "engine/map/interpret/read_options.h"

#include <unordered_map>

namespace driftmap {

class GraphBuilder {
public:
    explicit GraphBuilder(std::string path) : path_(std::move(path)) {}

    /// The node with this key, which is added if it is new. The key is its name unless it gets another.
    Index node(std::string_view key);
    std::optional<Index> find(std::string_view key) const;
    std::size_t size() const { return names_.size(); }
    /// Adds nodes called 1, 2 and so on, up to `count`.
    void numberNodes(std::size_t count);
    void rename(Index node, std::string name) { names_[node] = std::move(name); }
    /// `quoted` says that the file declares the value to be text.
    void setAttribute(Index node, const std::string& column, std::string value, bool quoted = false);
    /// Without a weight, an edge counts once however often it is listed. Weights add up.
    void addEdge(Index from, Index to, std::optional<double> weight = {});
    /// If every edge has been added in both directions with one weight, as a symmetric matrix has them, each counts
    /// once.
    void dropMirroredEdges();

    /// Throws InputError if there is no edge. `byNumber` sorts the nodes if their names are all whole numbers.
    Table finish(const std::string& format, bool byNumber = false);

private:
    std::string path_;
    std::unordered_map<std::string, Index> keys_;
    std::vector<std::string> names_;
    std::vector<Column> attributes_;
    std::vector<Edge> edges_;
    bool weighted_ = false;
};

/// Throws InputError, without a place, unless `text` is a finite number that is not negative.
double edgeWeightOf(std::string_view text, char decimal = '.');

} // namespace driftmap
