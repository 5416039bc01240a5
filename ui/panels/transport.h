// Play, pause, step, restart and speed.
#pragma once

#include "ui/state/session.h"

#include <QLabel>
#include <QSlider>

namespace driftmap {

/// The widget is the speed control.
class Transport : public QWidget {
    Q_OBJECT
public:
    explicit Transport(Session& session);

    QAction* const play;
    QAction* const step;
    QAction* const restart;
    QAction* const slower;
    QAction* const faster;
    QAction* const fullSpeed;

private:
    bool isMoving() const;
    void refresh();
    void setSpeed();

    Session& session_;
    QSlider* slider_;
};

} // namespace driftmap
