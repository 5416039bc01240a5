// All that one epoch hands to the next.
#pragma once

#include "engine/core/layout.h"

#include <memory>

namespace driftmap {

/// The layouts never change, so copies share them.
struct OptimizerState {
    std::shared_ptr<const Layout> positions;
    std::shared_ptr<const Layout> velocities;
    std::shared_ptr<const Layout> gains{}; ///< null while they are all 1

    static OptimizerState atRest(Layout layout) {
        auto zeros = std::make_shared<Layout>(layout.size(), layout.dimensions());
        return {std::make_shared<Layout>(std::move(layout)), std::move(zeros)};
    }
};

} // namespace driftmap
