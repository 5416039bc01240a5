// The look, the selection, the camera and the figure's style, as a saved map holds them.
#pragma once

#include "ui/draw/camera.h"
#include "ui/draw/figure_style.h"
#include "ui/draw/look.h"

namespace driftmap {

struct ViewState {
    Look look{};
    std::optional<ValueKey> color{};
    std::optional<Camera> camera{};
    bool following = true;
    FigureStyle figure{};
    std::string addedRows{}; ///< their file, if there are any

    std::string json() const;
    /// Whatever is absent or out of range stays as it is.
    void read(const std::string& text, std::size_t points);
};

} // namespace driftmap
