// The points' size and opacity, and what else is drawn with them.
#pragma once

#include "ui/state/appearance.h"

#include <QWidget>

namespace driftmap {

class LookPanel : public QWidget {
    Q_OBJECT
public:
    explicit LookPanel(Appearance& appearance);

    /// The panel's check boxes, for a menu.
    QList<QAction*> toggles;
};

} // namespace driftmap
