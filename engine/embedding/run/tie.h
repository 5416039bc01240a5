// What holds the points to their places in a map of other data.
#pragma once

#include "driftmap/settings.h"
#include "engine/base/core/layout.h"

namespace driftmap {

struct Tie {
    Layout places;
    std::vector<float> holds; ///< for each point: from 0 if it is new or has all new neighbors, to 1
    Settings settings;        ///< that the places were found under

    /// Other settings ask for another picture, so they set the points free.
    bool actsUnder(Settings present) const {
        present.tie = settings.tie;
        present.device = settings.device;
        present.epochs = settings.epochs;
        return present == settings;
    }
};

} // namespace driftmap
