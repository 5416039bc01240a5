#include "engine/embedding/neighbors/changes.h"

#include "engine/embedding/plan/tuning.h"

namespace driftmap {

namespace {

/// One data set's neighbors, under the numbers of the later points.
struct CommonNeighbors {
    const Neighborhoods& near;
    std::span<const Index> own;    // each later point's number here, or noPoint if it is not in both
    std::span<const Index> common; // the reverse

    std::vector<Index> of(Index point) const {
        std::vector<Index> found;
        for (const Index j : near.network ? near.network->targetsOf(own[point]) : near.lists->related(own[point]))
            if (common[j] != noPoint && (near.network || found.size() < tuning::comparedNeighbors))
                found.push_back(common[j]);
        return found;
    }

    /// Those of `others` that are neither in the point's `list` here nor as near as its last.
    std::vector<Index> absent(Index point, std::span<const Index> list, std::vector<Index> others) const {
        const float reach = near.space && !list.empty() && !std::ranges::is_permutation(list, others)
                                ? tuning::equalReach * near.space->distance(own[point], own[list.back()])
                                : -1;
        std::erase_if(others, [&](Index j) {
            return std::ranges::find(list, j) != list.end() ||
                   (reach >= 0 && near.space->distance(own[point], own[j]) <= reach);
        });
        return others;
    }
};

std::vector<Index> without(const std::vector<Index>& sorted, const std::vector<Index>& others) {
    std::vector<Index> rest;
    std::ranges::set_difference(sorted, others, std::back_inserter(rest));
    return rest;
}

} // namespace

NeighborChanges compareNeighbors(const Neighborhoods& earlier, const Neighborhoods& later,
                                 std::span<const Index> predecessors, const Progress& progress) {
    std::vector<Index> successors(earlier.network ? earlier.network->size() : earlier.lists->size(), noPoint);
    std::vector<Index> kept(predecessors.size(), noPoint);
    for (Index i = 0; i < predecessors.size(); ++i)
        if (predecessors[i] != noPoint)
            successors[predecessors[i]] = kept[i] = i;
    const CommonNeighbors before{earlier, predecessors, successors};
    const CommonNeighbors after{later, kept, kept};

    constexpr std::size_t grain = 256;
    std::vector<float> moved(predecessors.size(), NAN);
    std::vector<Graph> lostParts(divideUp(moved.size(), grain));
    std::vector<Graph> gainedParts(lostParts.size());
    const auto compare = [&](Index i) -> std::array<std::vector<Index>, 2> {
        std::vector<Index> had = before.of(i);
        std::vector<Index> has = after.of(i);
        if (earlier.network && later.network) { // all edges count
            std::ranges::sort(had);
            std::ranges::sort(has);
            std::array changes{without(had, has), without(has, had)};
            moved[i] = float(std::max(changes[0].size(), changes[1].size())) /
                       float(std::max({had.size(), has.size(), std::size_t{1}}));
            return changes;
        }
        const std::size_t count = std::min(had.size(), has.size());
        had.resize(earlier.network ? had.size() : count);
        has.resize(later.network ? has.size() : count);
        std::vector<Index> lost = after.absent(i, has, had);
        std::vector<Index> gained = before.absent(i, had, has);
        const std::size_t changed = std::min(lost.size(), gained.size());
        lost.resize(changed);
        gained.resize(changed);
        moved[i] = count > 0 ? float(changed) / float(count) : NAN;
        return {std::move(lost), std::move(gained)};
    };
    const auto compareSome = [&](std::size_t begin, std::size_t end) {
        for (auto i = Index(begin); i < end; ++i) {
            const auto [lost, gained] = kept[i] == noPoint ? std::array<std::vector<Index>, 2>() : compare(i);
            for (const auto& [points, part] :
                 {std::tie(lost, lostParts[begin / grain]), std::tie(gained, gainedParts[begin / grain])}) {
                for (const Index j : points)
                    part.add(j, 1);
                part.endPoint();
            }
        }
    };
    parallelFor(moved.size(), grain, compareSome, progress);
    return {std::move(moved), concatenated(lostParts), concatenated(gainedParts)};
}

} // namespace driftmap
