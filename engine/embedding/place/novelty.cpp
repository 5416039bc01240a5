#include "engine/embedding/place/novelty.h"

#include "engine/base/core/statistics.h"
#include "engine/embedding/plan/tuning.h"

#include <cmath>
#include <numeric>

namespace driftmap {
namespace {

/// None if the list has only copies, or no neighbor at all.
std::optional<float> reachOf(const NeighborLists& lists, std::size_t i) {
    const std::span<const float> related = std::span(lists.distances).subspan(i * lists.k, lists.related(i).size());
    const auto first = std::ranges::upper_bound(related, 0.0F);
    const auto count = std::min<std::ptrdiff_t>(related.end() - first, tuning::noveltyNeighbors);
    return count > 0 ? std::optional(std::reduce(first, first + count) / float(count)) : std::nullopt;
}

} // namespace

NoveltyScale::NoveltyScale(const NeighborLists& own) {
    std::vector<float> reaches;
    for (std::size_t i = 0; i < own.size(); ++i)
        if (const std::optional<float> reach = reachOf(own, i))
            reaches.push_back(*reach);
    usualReach_ = std::min(quantile(reaches, tuning::usualShareOfRows),
                           tuning::mostUsualReachOverCommon * quantile(reaches, tuning::commonShareOfRows));
}

std::vector<float> NoveltyScale::noveltiesOf(const NeighborLists& lists) const {
    std::vector<float> novelties(lists.size());
    for (std::size_t i = 0; i < novelties.size(); ++i)
        if (lists.distances[i * lists.k] > 0)
            novelties[i] = usualReach_ > 0 ? reachOf(lists, i).value_or(INFINITY) / usualReach_ : INFINITY;
    return novelties;
}

} // namespace driftmap
