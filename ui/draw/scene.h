// One map, with all that decides how it looks. The screen and every export paint it with the same code.
#pragma once

#include "engine/run/run.h"
#include "ui/draw/camera.h"
#include "ui/draw/coloring.h"
#include "ui/draw/picture.h"

namespace driftmap {

/// A value that shares its large parts, so it can be handed to any thread.
struct Scene {
    std::shared_ptr<const Layout> layout{};
    std::shared_ptr<const Coloring> coloring{};
    Camera camera{};
    QString caption{};
};

/// The whole map, colored by the data's label.
Scene sceneOf(const Run& run);

/// Paints over the canvas's background.
void paintScene(const Canvas& canvas, const Scene& scene);

} // namespace driftmap
