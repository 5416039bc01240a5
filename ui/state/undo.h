// Takes back changes of the settings, with the maps that they replaced.
#pragma once

#include "ui/state/session.h"

#include <QAction>

namespace driftmap {

class Undo : public QObject {
    Q_OBJECT

public:
    Undo(QObject* parent, Session& session);

    QAction* const undo;
    QAction* const redo;

private:
    using Frames = std::vector<std::shared_ptr<const Frame>>;
    void move(Frames& from, Frames& to);
    void refresh();

    Session& session_;
    Frames before_;
    Frames after_;
};

} // namespace driftmap
