// Maps side by side with their legend and title, as they are exported.
#pragma once

#include "ui/draw/scene.h"

namespace driftmap {

struct Figure {
    std::vector<Scene> scenes{};
    QString title{};
    bool legend = true;
    Theme theme{};
    std::size_t columns = 0; ///< or 0 for one row

    /// The same at any size: more pixels only make it sharper.
    Picture picture(QSize pixels) const;
};

} // namespace driftmap
