#include "engine/map/trust/parts.h"

#include "engine/embedding/plan/tuning.h"
#include "engine/map/trust/clusters.h"

#include <algorithm>

namespace driftmap {

Parts::Parts(std::vector<Index> partOf, const Graph& pointLinks, std::uint64_t seed)
    : of(std::move(partOf)), links(std::ranges::max(of) + 1) {
    const std::vector<Index> shuffled = Random(seed, 11).permutation(of.size());
    members = collectLists(links.size(), [&](const auto& add) {
        for (const Index i : shuffled)
            if (!isCopy(pointLinks, i))
                add(of[i], i, 0);
    });
    for (std::size_t i = 0; i < of.size(); ++i)
        for (const Index j : pointLinks.targetsOf(i))
            if (of[i] != of[j] && !isCopy(pointLinks, i) && !isCopy(pointLinks, j))
                ++links[of[i]][of[j]];
}

bool Parts::touch(Index first, Index second) const {
    const auto shared = links[first].find(second);
    const auto most = [this](Index part) {
        return double(
            std::ranges::max_element(links[part], {}, [](const auto& other) { return other.second; })->second);
    };
    return shared != links[first].end() &&
           double(shared->second) >= tuning::strayLinkShare * std::min(most(first), most(second));
}

std::vector<Parts::Contact> Parts::contacts() const {
    std::vector<Contact> found;
    for (Index part = 0; part < count(); ++part)
        for (const auto& [other, shared] : links[part])
            if (part < other)
                found.push_back({part, other, shared});
    std::ranges::stable_sort(found, std::greater(), [this](const Contact& contact) {
        return double(contact.links) / double(std::min(size(contact.first), size(contact.second)));
    });
    return found;
}

} // namespace driftmap
