// What each node of a network has by its place in it, in NetworkX's units.
#pragma once

#include "engine/base/core/graph.h"

#include <array>
#include <string_view>

namespace driftmap {

struct NetworkMeasure {
    const char* name;
    const char* title;
};

inline constexpr std::array<NetworkMeasure, 5> networkMeasures{{{"degree", "Degree"},
                                                                {"eigenvector", "Eigenvector centrality"},
                                                                {"closeness", "Closeness"},
                                                                {"betweenness", "Betweenness"},
                                                                {"component", "Component"}}};

/// The degree counts edges, and only the eigenvector goes by their weights. Components count from 1 by falling size.
/// A measure that does not converge is NaN for all nodes.
std::vector<double> measureNodes(const Graph& graph, std::string_view name, const Progress& progress = {});

} // namespace driftmap
