// The forces that a point would feel at positions where there is none.
#pragma once

#include "engine/embedding/live/readings.h"

namespace driftmap {

struct FieldValues {
    Layout force;
    std::vector<float> loss; ///< whose slope is minus the force. Empty unless it was asked for
};

/// It is quickest if each `Group::capacity` positions that follow each other lie close together.
struct Probes {
    Layout positions;
    bool withLoss = false;
};

/// From the points in `sources`, which stand for all, on a point of the usual mass, or else on the `chosen` one.
FieldValues repulsionField(const PointForces& forces, const Layout& layout, std::span<const Index> sources,
                           std::optional<Index> chosen, const Probes& probes);

/// The mean over the `chosen` points, each as if it alone stood at the position.
FieldValues attractionField(const PointForces& forces, const Layout& layout, std::span<const Index> chosen,
                            const Probes& probes);

} // namespace driftmap
