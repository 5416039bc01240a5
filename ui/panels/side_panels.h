// Shows and hides the panels on either side of the map.
#pragma once

#include "ui/state/session.h"

#include <QAction>
#include <QWidget>

namespace driftmap {

/// The user's choice is remembered. A comparison hides both for as long as it lasts, unless they are asked for.
class SidePanels : public QObject {
    Q_OBJECT

public:
    SidePanels(Session& session, QWidget& leftPanel, QWidget& rightPanel);

    QAction* const left;
    QAction* const right;

private:
    QAction* makeToggle(const char* text, const char* keys, QWidget& panel);
    void showChosen();

    bool comparing_ = false;
};

} // namespace driftmap
