// Two boxes that set the ends of the color scale. An empty one leaves its end to the data.
#pragma once

#include "ui/state/appearance.h"

#include <QWidget>

namespace driftmap {

QWidget* makeScaleEnds(Appearance& appearance);

} // namespace driftmap
