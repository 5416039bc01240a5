// Lets the user overrule the system's light or dark colors.
#pragma once

#include <QMenu>

namespace driftmap {

/// Applies the remembered choice at once.
QMenu* makeThemeMenu(QWidget* parent);

} // namespace driftmap
