#include "engine/init/component_placement.h"

#include "engine/init/packing.h"

namespace driftmap {

namespace {

/// The middle of the points' box, and the farthest one's distance from it.
std::pair<Vector3, float> enclose(const Layout& layout, std::span<const Index> members) {
    Vector3 middle{};
    for (int d = 0; d < layout.dimensions(); ++d) {
        const auto along = [&](Index i) { return layout.axis(d)[i]; };
        const auto [low, high] = std::ranges::minmax(members, {}, along);
        middle[d] = (along(low) + along(high)) / 2;
    }
    float farthest = 1e-12F;
    for (const Index i : members)
        farthest = std::max(farthest, squaredDistance(layout.at(i), middle));
    return {middle, std::sqrt(farthest)};
}

} // namespace

ComponentPlacement::ComponentPlacement(const Graph& graph) : components_(graph.components()) {
    for (const std::vector<Index>& members : components_)
        radii_.push_back(std::sqrt(float(members.size()) / float(components_[0].size())));
    centers_ = Layout(radii_.size(), 2);
    packInRings(radii_, 1, 1, centers_);
}

void ComponentPlacement::apply(Layout& layout) const {
    if (components_.size() == 1)
        return;
    const auto [origin, reach] = enclose(layout, components_[0]);
    for (int d = 0; d < layout.dimensions(); ++d) // or the others' repulsion would carry the whole map along
        for (const Index i : components_[0])
            layout.axis(d)[i] -= origin[d];
    constexpr float filled = 0.7F; // of a disc's radius, so that there is a gap between any two
    for (std::size_t c = 1; c < components_.size(); ++c) {
        const auto [middle, own] = enclose(layout, components_[c]);
        const float shrink = std::min(1.0F, std::max(filled, radii_[c]) * radii_[c] * reach / own);
        for (int d = 0; d < layout.dimensions(); ++d)
            for (const Index i : components_[c])
                layout.axis(d)[i] = 1.15F * reach * centers_.at(c)[d] + shrink * (layout.axis(d)[i] - middle[d]);
    }
}

ComponentPlacement ComponentPlacement::renumbered(std::span<const Index> places) const {
    ComponentPlacement result = *this;
    for (std::vector<Index>& members : result.components_)
        for (Index& i : members)
            i = places[i];
    return result;
}

} // namespace driftmap
