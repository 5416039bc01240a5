// A map's tears and false contacts over its points, with their key.
#pragma once

#include "ui/draw/scene.h"

namespace driftmap {

constexpr QRgb tearColor = 0xFFD81B7A;

void paintErrors(const Canvas& canvas, const Scene& scene, const MapErrors& errors);

} // namespace driftmap
