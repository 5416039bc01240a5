#include "engine/base/core/graph.h"

#include <algorithm>
#include <atomic>

namespace driftmap {

bool Graph::isWellFormed(std::size_t bound) const {
    return !offsets.empty() && offsets[0] == 0 && std::ranges::is_sorted(offsets) && offsets.back() == targets.size() &&
           targets.size() == weights.size() && std::ranges::all_of(targets, [bound](Index j) { return j < bound; });
}

std::vector<float> Graph::degrees() const {
    std::vector<float> result(size());
    parallelEach(size(), [&](std::size_t i) {
        result[i] = float(std::accumulate(weights.data() + offsets[i], weights.data() + offsets[i + 1], 0.0));
    });
    return result;
}

double Graph::totalWeight() const {
    return parallelSum(weights.size(), 16'384, [this](std::size_t begin, std::size_t end) {
        return std::reduce(weights.data() + begin, weights.data() + end, 0.0);
    });
}

float Graph::heaviestWeight() const {
    constexpr std::size_t grain = 16'384;
    std::vector<float> heaviest(weights.size() / grain + 1);
    parallelFor(weights.size(), grain, [&](std::size_t begin, std::size_t end) {
        heaviest[begin / grain] = std::ranges::max(std::span(weights).subspan(begin, end - begin));
    });
    return std::ranges::max(heaviest);
}

std::vector<Index> Graph::roots(float leastWeight) const {
    // A parent is always a lower point of the same set, so the roots do not depend on which thread came first.
    std::vector<std::atomic<Index>> parents(size());
    constexpr auto relaxed = std::memory_order_relaxed;
    parallelEach(size(), [&](std::size_t i) { parents[i].store(Index(i), relaxed); });
    const auto rootOf = [&](Index i) {
        for (Index parent = 0; (parent = parents[i].load(relaxed)) != i; i = parent)
            if (const Index above = parents[parent].load(relaxed); above != parent)
                parents[i].store(parent = above, relaxed);
        return i;
    };
    const auto join = [&](Index a, Index b) {
        while ((a = rootOf(a)) != (b = rootOf(b)))
            if (Index high = std::max(a, b); parents[high].compare_exchange_weak(high, std::min(a, b), relaxed))
                return;
    };
    parallelEach(size(), [&](std::size_t i) {
        for (std::size_t e = offsets[i]; e < offsets[i + 1]; ++e)
            if (targets[e] < i && weights[e] >= leastWeight)
                join(Index(i), targets[e]);
    });
    std::vector<Index> result(size());
    parallelEach(size(), [&](std::size_t i) { result[i] = rootOf(Index(i)); });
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

void Graph::sortBlocksIntoLists(int blockBits, std::span<const std::size_t> starts,
                                std::span<const std::uint16_t> listInBlock, const Progress& progress) {
    const auto sortBlock = [&](std::size_t first, std::size_t end) {
        const std::size_t begin = starts[first >> blockBits];
        const auto lists = listInBlock.subspan(begin, starts[(first >> blockBits) + 1] - begin);
        std::size_t* const next = &offsets[first + 1]; // each list's, which ends up as the start of the one after
        for (const std::uint16_t list : lists)
            ++next[list];
        std::exclusive_scan(next, next + (end - first), next, begin);
        const std::vector<Index> ownTargets(targets.data() + begin, targets.data() + begin + lists.size());
        const std::vector<float> ownWeights(weights.data() + begin, weights.data() + begin + lists.size());
        for (std::size_t e = 0; e < lists.size(); ++e) {
            targets[next[lists[e]]] = ownTargets[e];
            weights[next[lists[e]]++] = ownWeights[e];
        }
    };
    parallelFor(size(), std::size_t{1} << blockBits, sortBlock, progress);
}

Graph concatenated(const std::vector<Graph>& parts, const Progress& progress) {
    std::vector<std::size_t> firstLists{0};
    std::vector<std::size_t> firstEdges{0};
    for (const Graph& part : parts) {
        firstLists.push_back(firstLists.back() + part.size());
        firstEdges.push_back(firstEdges.back() + part.targets.size());
    }
    Graph whole{std::vector<std::size_t>(firstLists.back() + 1), Buffer<Index>(firstEdges.back()),
                Buffer<float>(firstEdges.back())};
    const auto copy = [&](std::size_t p, std::size_t) {
        for (std::size_t i = 1; i <= parts[p].size(); ++i)
            whole.offsets[firstLists[p] + i] = firstEdges[p] + parts[p].offsets[i];
        std::ranges::copy(parts[p].targets, whole.targets.data() + firstEdges[p]);
        std::ranges::copy(parts[p].weights, whole.weights.data() + firstEdges[p]);
    };
    parallelFor(parts.size(), 1, copy, progress.quiet());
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
