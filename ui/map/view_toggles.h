// The menu items that switch parts of the map on and off.
#pragma once

#include "ui/appearance.h"

#include <QAction>

namespace driftmap {

QList<QAction*> makeViewToggles(Appearance& appearance);

} // namespace driftmap
