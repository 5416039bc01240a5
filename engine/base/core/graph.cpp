#include "engine/base/core/graph.h"
#include <algorithm>

namespace driftmap {

bool Graph::isWellFormed(std::size_t bound) const {
    return !offsets.empty() && offsets[0] == 0 && std::ranges::is_sorted(offsets) && offsets.back() == targets.size() &&
           targets.size() == weights.size() && std::ranges::all_of(targets, [bound](Index j) { return j < bound; });
}

std::vector<float> Graph::degrees() const {
    std::vector<float> result(size());
    for (std::size_t i = 0; i < size(); ++i)
        result[i] = float(std::accumulate(weights.data() + offsets[i], weights.data() + offsets[i + 1], 0.0));
    return result;
}

std::vector<Index> Graph::roots(float leastWeight) const {
    std::vector<Index> result = allIndices(size());
    const auto rootOf = [&result](Index i) {
        while (result[i] != i)
            i = result[i] = result[result[i]];
        return i;
    };
    for (Index i = 0; i < size(); ++i) {
        for (std::size_t e = offsets[i]; e < offsets[i + 1]; ++e) {
            if (targets[e] < i && weights[e] >= leastWeight) {
                const auto [low, high] = std::minmax({rootOf(i), rootOf(targets[e])});
                result[high] = low;
            }
        }
    }
    for (Index& root : result)
        root = result[root];
    return result;
}

std::size_t Graph::componentCount() const {
    const std::vector<Index> lowest = roots();
    std::size_t count = 0;
    for (Index i = 0; i < size(); ++i)
        count += lowest[i] == i ? 1 : 0;
    return count;
}

std::vector<std::vector<Index>> Graph::components(const Progress& progress) const {
    std::vector<std::vector<Index>> result;
    std::vector<bool> seen(size());
    for (Index first = 0; first < size(); ++first) {
        if (seen[first])
            continue;
        seen[first] = true;
        std::vector<Index> members{first};
        for (std::size_t next = 0; next < members.size(); ++next) {
            progress.check();
            const Index i = members[next];
            for (std::size_t e = offsets[i]; e < offsets[i + 1]; ++e) {
                if (!seen[targets[e]]) {
                    seen[targets[e]] = true;
                    members.push_back(targets[e]);
                }
            }
        }
        result.push_back(std::move(members));
    }
    std::ranges::stable_sort(result, [](const auto& a, const auto& b) { return a.size() > b.size(); });
    return result;
}

Graph concatenated(const std::vector<Graph>& parts, const Progress& progress) {
    std::size_t edges = 0;
    for (const Graph& part : parts)
        edges += part.targets.size();
    Graph whole;
    whole.targets.reserve(edges);
    whole.weights.reserve(edges);
    for (const Graph& part : parts) {
        progress.check();
        for (std::size_t i = 1; i <= part.size(); ++i)
            whole.offsets.push_back(whole.targets.size() + part.offsets[i]);
        whole.targets.insert(whole.targets.end(), part.targets.begin(), part.targets.end());
        whole.weights.insert(whole.weights.end(), part.weights.begin(), part.weights.end());
    }
    return whole;
}

std::vector<std::pair<Index, float>> heaviestEdges(const Graph& graph, Index point) {
    std::vector<std::pair<Index, float>> edges;
    for (std::size_t e = graph.offsets[point]; e < graph.offsets[point + 1]; ++e)
        edges.emplace_back(graph.targets[e], graph.weights[e]);
    std::ranges::stable_sort(edges, std::greater(), &std::pair<Index, float>::second);
    return edges;
}

} // namespace driftmap
