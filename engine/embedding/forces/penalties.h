// The terms of a loss besides its divergence.
#pragma once

#include "engine/embedding/forces/anchor.h"
#include "engine/embedding/forces/density.h"

namespace driftmap {

/// Each is optional.
struct Penalties {
    std::shared_ptr<const Anchor> anchor{};
    std::shared_ptr<const Density> density{};

    /// For the points in another order.
    Penalties select(std::span<const Index> order) const {
        return {anchor ? std::make_shared<Anchor>(anchor->select(order)) : nullptr,
                density ? std::make_shared<Density>(density->select(order)) : nullptr};
    }
    double loss(const Layout& layout) const {
        return (anchor ? anchor->loss(layout) : 0) + (density ? density->loss(layout) : 0);
    }
    /// Adds their pull, times `factor`, to sums of attraction.
    void pull(const Layout& layout, double factor, Layout& attraction) const {
        if (anchor)
            anchor->pull(layout, factor, attraction);
        if (density)
            density->pull(layout, factor, attraction);
    }
};

} // namespace driftmap
