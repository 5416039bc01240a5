// The panel left of the map, with a tab for the method and one for the columns.
#pragma once

#include "ui/panels/settings_panel.h"

#include <QTabBar>

namespace driftmap {

/// It is only as wide as the page on show needs.
class SwitchesPanel : public QWidget {
    Q_OBJECT
public:
    SwitchesPanel(SettingsPanel* settings, QWidget* columns);

    QTabBar* const tabs = new QTabBar;
};

} // namespace driftmap
