// A map's view, with the marks of the moment that are drawn over it.
#pragma once

#include "engine/map/view/view.h"

namespace driftmap {

struct AddedPoints;

struct Look : View {
    std::vector<Index> neighbors;               ///< the focused point's true ones
    std::shared_ptr<const Selection> reference; ///< what a selection is compared with, in place of all other points
    /// The pairs under the pointer in the gradient heatmap.
    std::shared_ptr<const std::vector<std::array<Index, 2>>> litPairs;
    std::shared_ptr<const AddedPoints> added; ///< the view's added rows, once they have been placed

    Look() = default;
    Look(const View& view) : View(view) {}
};

} // namespace driftmap
