// Takes back changes of the settings, with the maps that they replaced, and edits of the labels and the legend.
#pragma once

#include "ui/state/appearance.h"

#include <QAction>

namespace driftmap {

class Undo : public QObject {
    Q_OBJECT

public:
    Undo(QObject* parent, Session& session, Appearance& appearance);

    QAction* const undo;
    QAction* const redo;

private:
    /// What to go back to: a frame or styles if there are any, and else the labels.
    struct Step {
        std::shared_ptr<const Frame> frame{};
        std::shared_ptr<const Labeling> labels{};
        std::shared_ptr<const ColorStyles> styles{};
    };
    using Steps = std::vector<Step>;

    /// After a new step.
    void trim();
    /// The steps that belong to the open map, or else those of the labels.
    void forget(bool ofMap);
    void move(Steps& from, Steps& to);
    void refresh();

    Session& session_;
    Appearance& appearance_;
    Annotations& annotations_;
    Steps before_;
    Steps after_;
};

} // namespace driftmap
