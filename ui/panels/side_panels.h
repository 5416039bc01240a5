// Shows and hides the panels on either side of the map.
#pragma once

#include <QAction>
#include <QWidget>

namespace driftmap {

/// The user's choice is remembered.
class SidePanels : public QObject {
    Q_OBJECT

public:
    SidePanels(QWidget& leftPanel, QWidget& rightPanel);

    QAction* const left;
    QAction* const right;

private:
    QAction* makeToggle(const char* text, const char* keys, QWidget& panel);
};

} // namespace driftmap
