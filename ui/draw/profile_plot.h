// The rows along the line between two sets, as stacked bars.
#pragma once

#include "engine/map/trust/separation.h"
#include "ui/draw/picture.h"

namespace driftmap {

void paintProfile(const Canvas& canvas, const Separation& separation, const QString& firstName,
                  const QString& secondName);

} // namespace driftmap
