// The menu that chooses where the epochs run.
#pragma once

#include "ui/state/session.h"

#include <QMenu>

namespace driftmap {

/// OpenCL is loaded only once the menu is opened.
QMenu* makeDeviceMenu(QWidget* parent, Session& session);

} // namespace driftmap
