// The left side of the window: the normalization switch, and every other setting under it.
#pragma once

#include "ui/state/session.h"

#include <QScrollArea>

namespace driftmap {

class SettingsPanel : public QScrollArea {
    Q_OBJECT
public:
    /// `look` goes last, under a heading of its own.
    SettingsPanel(Session& session, QWidget* look);

    QAction* const flip;

private:
    QLayout* makePresetRow();
    QWidget* makeMainSwitch();
    QWidget* makeSection(Section section);

    Session& session_;
};

} // namespace driftmap
