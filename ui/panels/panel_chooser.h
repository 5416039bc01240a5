// The button and the dialog that turn the map into small multiples.
#pragma once

#include "ui/state/appearance.h"

#include <QWidget>

namespace driftmap {

QWidget* makePanelChooser(Session& session, Appearance& appearance);

} // namespace driftmap
