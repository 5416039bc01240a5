#include "engine/embedding/place/surroundings.h"

#include <algorithm>

namespace driftmap {

Surroundings::Surroundings(const Layout& layout, std::span<const float> masses, const Progress& progress)
    : tree_(layout, progress), axes_(std::size_t(layout.dimensions())) {
    for (std::size_t first = 0; first < axes_; first += 3) { // a body has three axes
        const std::size_t count = std::min<std::size_t>(3, axes_ - first);
        Layout part(layout.size(), 3);
        std::copy_n(layout.axis(int(first)), count * layout.size(), part.axis(0));
        const Buffer<Body> bodies = tree_.bodies(part, masses);
        const Buffer<float> spreads = tree_.spreads(bodies);
        centers_.resize(bodies.size() * axes_);
        masses_.resize(bodies.size());
        spreads_.resize(bodies.size());
        for (std::size_t node = 0; node < bodies.size(); ++node) {
            std::copy_n(bodies[node].at.begin(), count, &centers_[node * axes_ + first]);
            masses_[node] = bodies[node].mass;
            spreads_[node] += spreads[node];
        }
    }
}

WeightedPoints Surroundings::around(std::span<const float> position, std::size_t count) const {
    std::vector<std::pair<float, Index>> open{
        {1, tree_.root()}}; // a heap, by how large each node looks from the position
    open.reserve(count + 4);
    std::vector<Index> children;
    while (open.size() < count && open.front().first > 0) {
        children.clear();
        tree_.appendChildren(open.front().second, children);
        std::ranges::pop_heap(open);
        open.pop_back();
        for (const Index node : children) {
            float squared = 1e-12F;
            for (std::size_t d = 0; d < axes_; ++d)
                squared += (centers_[node * axes_ + d] - position[d]) * (centers_[node * axes_ + d] - position[d]);
            open.emplace_back(spreads_[node] / squared, node);
            std::ranges::push_heap(open);
        }
    }
    WeightedPoints result{Layout::unfilled(open.size(), int(axes_)), std::vector<float>(open.size())};
    for (std::size_t at = 0; at < open.size(); ++at) {
        result.weights[at] = masses_[open[at].second];
        for (std::size_t d = 0; d < axes_; ++d)
            result.positions.axis(int(d))[at] = centers_[open[at].second * axes_ + d];
    }
    return result;
}

} // namespace driftmap
