// What the program is, and under which terms.
#pragma once

#include <QAction>

namespace driftmap {

QAction* makeAboutAction(QWidget* window);

} // namespace driftmap
