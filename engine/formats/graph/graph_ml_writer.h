// Writes a network as GraphML, with more attributes for its nodes.
#pragma once

#include "engine/embedding/table/table.h"

namespace driftmap {

struct NodeAttribute {
    std::string name;
    const char* type = "string";      ///< as GraphML names it
    std::vector<std::string> cells{}; ///< for each node in order. A blank one is left out
};

/// The GraphML file at `path`, with all that it holds but the nodes' attributes that are `removed`.
std::string copyGraphMl(const std::string& path, const std::vector<std::string>& removed,
                        const std::vector<NodeAttribute>& attributes);

/// The table's network, which is undirected, with its own columns too, but for those that are `removed`.
std::string graphMlOf(const Table& table, const std::vector<std::string>& removed,
                      const std::vector<NodeAttribute>& attributes);

} // namespace driftmap
