#include "engine/map/findings/doubt.h"

#include "engine/base/core/parallel.h"
#include "engine/map/cells/numbers.h"

#include <cmath>
#include <map>

namespace driftmap {
namespace {

constexpr std::size_t mostVoters = 15;
/// Over the distance to a row's own last voter. Rows of a far, small group have it among their nearest for want of
/// others.
constexpr float farthestVote = 2;
/// Any more, and the rows of classes that are merely alike would outrank the wrong labels.
constexpr double weightOfUnanimity = 0.02;

/// Points with the weights of their votes, the heaviest first.
using Voters = std::vector<std::pair<Index, float>>;

void holdVotes(const Classes& labels, const std::function<Voters(Index)>& votersOf, Doubts& doubts,
               const Progress& progress) {
    std::vector<bool> isBlank;
    for (const std::string& name : labels.names)
        isBlank.push_back(isMissing(name));
    doubts.scores.assign(labels.of.size(), NAN);
    doubts.likely.assign(labels.of.size(), Doubts::none);
    const auto vote = [&](std::size_t begin, std::size_t end) {
        for (auto i = Index(begin); i < end; ++i) {
            const Index own = labels.of[i];
            std::map<Index, double> votes;
            double total = 0;
            double attainable = 0; // by its own class, if all the other members were the nearest
            for (std::size_t rank = 1; const auto& [voter, weight] : votersOf(i)) {
                if (voter == i || isBlank[labels.of[voter]] || !(weight > 0))
                    continue;
                votes[labels.of[voter]] += weight;
                total += weight;
                attainable += rank++ < labels.counts[own] ? weight : 0;
            }
            if (votes.empty())
                continue;
            const double support = votes.contains(own) ? std::min(1.0, votes[own] / attainable) : 0;
            const double forOthers = total - votes[own];
            votes[own] = 0;
            const auto [rival, forRival] =
                *std::ranges::max_element(votes, {}, &std::pair<const Index, double>::second);
            const double unanimity = forRival > 0 ? std::min(1.0, forRival / forOthers) : 0;
            doubts.likely[i] = (1 - support) * unanimity > support ? rival : own;
            doubts.scores[i] = isBlank[own] ? NAN : (1 - support) * (1 - weightOfUnanimity * (1 - unanimity));
        }
    };
    parallelFor(labels.of.size(), 2048, vote, progress);
}

} // namespace

Doubts::Doubts(const Classes& labels, const NeighborLists& neighbors, const Progress& progress) {
    const auto weightAt = [](std::size_t rank) { return 1 / std::sqrt(float(rank + 1)); };
    const auto reachOf = [&neighbors](Index i) {
        return neighbors.distances[i * neighbors.k + std::min(neighbors.k, mostVoters) - 1];
    };
    const Graph reverse = collectLists(neighbors.size(), [&](const auto& add) {
        for (std::size_t i = 0; i < neighbors.size(); ++i)
            for (std::size_t rank = 0; rank < neighbors.related(i, mostVoters).size(); ++rank)
                if (const Index other = neighbors.of(i)[rank];
                    neighbors.distances[i * neighbors.k + rank] <= farthestVote * reachOf(other))
                    add(other, i, weightAt(rank));
    });
    const auto bothWays = [&](Index point) {
        Voters voters;
        for (std::size_t e = reverse.offsets[point]; e < reverse.offsets[point + 1]; ++e)
            voters.emplace_back(reverse.targets[e], reverse.weights[e]);
        for (std::size_t rank = 0; const Index other : neighbors.related(point, mostVoters)) {
            const auto mutual = std::ranges::find(voters, other, &Voters::value_type::first);
            (mutual == voters.end() ? voters.emplace_back(other, 0) : *mutual).second += weightAt(rank++);
        }
        std::ranges::stable_sort(voters, std::greater(), &Voters::value_type::second);
        return voters;
    };
    holdVotes(labels, bothWays, *this, progress);
}

Doubts::Doubts(const Classes& labels, const Graph& network, const Progress& progress) {
    holdVotes(
        labels, [&network](Index node) { return heaviestEdges(network, node); }, *this, progress);
}

} // namespace driftmap
