#include "engine/init/component_placement.h"

#include "engine/init/packing.h"
#include "engine/plan/tuning.h"

#include <algorithm>
#include <cmath>

namespace driftmap {

namespace {

/// The middle of some points' box, and the farthest one's distance from it.
struct Ball {
    std::array<float, mostDimensions> middle;
    float radius;

    Ball(const Layout& layout, std::span<const Index> members) {
        for (int d = 0; d < layout.dimensions(); ++d) {
            const auto along = [&](Index i) { return layout.axis(d)[i]; };
            const auto [low, high] = std::ranges::minmax(members, {}, along);
            middle[d] = (along(low) + along(high)) / 2;
        }
        float farthest = 1e-12F;
        for (const Index i : members) {
            float squared = 0;
            for (int d = 0; d < layout.dimensions(); ++d)
                squared += (layout.axis(d)[i] - middle[d]) * (layout.axis(d)[i] - middle[d]);
            farthest = std::max(farthest, squared);
        }
        radius = std::sqrt(farthest);
    }
};

} // namespace

ComponentPlacement::ComponentPlacement(const Graph& graph, int dimensions) : components_(graph.components()) {
    for (const std::vector<Index>& members : components_)
        radii_.push_back(std::sqrt(float(members.size()) / float(components_[0].size())));
    centers_ = Layout(radii_.size(), 2);
    if (dimensions == 1) {
        for (std::size_t c = 1; c < radii_.size(); ++c) {
            radii_[c] *= radii_[c];
            centers_.axis(0)[c] = centers_.axis(0)[c - 1] + radii_[c - 1] + radii_[c];
        }
        return;
    }
    packInRings(radii_, 1, 1, centers_);
}

void ComponentPlacement::apply(Layout& layout) const {
    if (components_.size() == 1)
        return;
    const Ball main(layout, components_[0]);
    for (int d = 0; d < layout.dimensions(); ++d) // or the others' repulsion would carry the whole map along
        for (const Index i : components_[0])
            layout.axis(d)[i] -= main.middle[d];
    constexpr float filled = 0.7F; // of a disc's radius, so that there is a gap between any two
    for (std::size_t c = 1; c < components_.size(); ++c) {
        const Ball own(layout, components_[c]);
        const float shrink = std::min(1.0F, std::max(filled, radii_[c]) * radii_[c] * main.radius / own.radius);
        for (int d = 0; d < layout.dimensions(); ++d)
            for (const Index i : components_[c])
                layout.axis(d)[i] = (d < 2 ? 1.15F * main.radius * centers_.axis(d)[c] : 0) +
                                    shrink * (layout.axis(d)[i] - own.middle[d]);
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
