#include "engine/map/findings/network_measures.h"

#include "engine/embedding/forces/centrality.h"
#include "engine/embedding/forces/leading_eigenvector.h"

#include <cmath>

namespace driftmap {
namespace {

std::vector<double> scaledCentralities(const Graph& graph, Centrality kind, const Progress& progress) {
    const std::vector<float> raw = centralities(graph, kind, progress);
    const auto nodes = double(graph.size());
    const double sampled = double(centralityPivots(graph)) / nodes;
    const double divisor = sampled * (nodes - 1) * (kind == Centrality::Betweenness ? std::max(1.0, nodes - 2) : 1);
    std::vector<double> values(raw.size());
    std::ranges::transform(raw, values.begin(), [divisor](float value) { return value / divisor; });
    return values;
}

} // namespace

std::vector<double> measureNodes(const Graph& graph, std::string_view name, const Progress& progress) {
    if (name == "eigenvector") {
        const LeadingEigenvector found = leadingEigenvector(graph, progress);
        return found.converged ? found.values : std::vector<double>(graph.size(), NAN);
    }
    if (name == "closeness" || name == "betweenness")
        return scaledCentralities(graph, name == "closeness" ? Centrality::Closeness : Centrality::Betweenness,
                                  progress);
    std::vector<double> values(graph.size());
    if (name == "degree") {
        for (std::size_t i = 0; i < values.size(); ++i)
            values[i] = double(graph.edgeCount(i));
        return values;
    }
    for (double number = 1; const std::vector<Index>& component : graph.components(progress)) {
        for (const Index i : component)
            values[i] = number;
        ++number;
    }
    return values;
}

} // namespace driftmap
