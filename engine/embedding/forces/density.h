// Keeps local density, after densMAP (Narayan, Berger and Cho, 2021).
#pragma once

#include "engine/base/core/graph.h"
#include "engine/base/core/layout.h"
#include "engine/embedding/neighbors/lists.h"

#include <memory>

namespace driftmap {

/// For each point, the logarithm of the mean squared distance along its edges, weighted by `affinities`. NaN without
/// any.
std::vector<float> logRadii(const NeighborLists& lists, const Graph& affinities);

/// The term of the loss is strength × (1 − the correlation between the points' log radii in the data and in the map).
/// In the map, an edge of squared length s counts with its weight times 1 / (1 + s).
class Density {
public:
    Density(std::shared_ptr<const Graph> edges, std::vector<float> radiiInData, double strength);

    /// For the points in another order.
    Density select(std::span<const Index> order) const;

    double loss(const Layout& layout) const;
    /// Adds the pull, times `factor`, to sums of attraction.
    void pull(const Layout& layout, double factor, Layout& attraction) const;

    std::span<const float> wantedRadii() const { return wanted_; }
    std::size_t measuredPoints() const { return measured_; }
    /// The loss's gradient is 4 / Σ w times the attraction, and that of q is −2 q² times the edge.
    double stiffness() const { return strength_ * edgeTotal_ / 2; }

    std::size_t bytes() const { return wanted_.size() * sizeof(float); }

private:
    struct Fit {
        double correlation = 0;
        std::vector<float> slopes; ///< of the correlation, in each point's Σ w / (1 + s)
    };
    Fit fitOf(const Layout& layout) const;

    std::shared_ptr<const Graph> edges_;
    std::vector<float> wanted_; // the data's radii, standardized over the points that have one
    std::size_t measured_ = 0;  // how many those are
    double edgeTotal_;
    double strength_;
};

} // namespace driftmap
