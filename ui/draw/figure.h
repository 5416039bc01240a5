// Maps side by side with their legend and title, as they are exported.
#pragma once

#include "ui/draw/scene.h"
#include "ui/draw/sheet.h"

namespace driftmap {

struct Figure {
    std::vector<Scene> scenes{};
    std::size_t columns = 0; ///< or 0 for as many as make the maps largest
    bool steady = false;     ///< the arrangement does not follow the map's shape, as the frames of a film need

    /// The legend goes beside the maps or under them, whichever leaves them more room.
    Picture picture(const FigureStyle& style = {}, const Theme& screen = {}) const;
};

} // namespace driftmap
