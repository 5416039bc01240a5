// Takes back changes of the settings, with the maps that they replaced, and edits of the labels.
#pragma once

#include "ui/state/annotations.h"
#include "ui/state/session.h"

#include <QAction>

namespace driftmap {

class Undo : public QObject {
    Q_OBJECT

public:
    Undo(QObject* parent, Session& session, Annotations& annotations);

    QAction* const undo;
    QAction* const redo;

private:
    /// What to go back to: a frame if there is one, and else the labels.
    struct Step {
        std::shared_ptr<const Frame> frame{};
        std::shared_ptr<const Labeling> labels{};
    };
    using Steps = std::vector<Step>;

    /// After a new step.
    void trim();
    void forget(bool frames);
    void move(Steps& from, Steps& to);
    void refresh();

    Session& session_;
    Annotations& annotations_;
    Steps before_;
    Steps after_;
};

} // namespace driftmap
