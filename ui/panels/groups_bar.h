// One sentence over the map that says which separate groups the data has.
#pragma once

#include "ui/state/finder.h"

#include <QFrame>
#include <QLabel>

namespace driftmap {

class GroupsBar : public QFrame {
    Q_OBJECT

public:
    /// `details` shows the evidence.
    GroupsBar(Session& session, Finder& finder, QAction* details);

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    void refresh();

    Session& session_;
    Finder& finder_;
    QLabel* label_;
    std::shared_ptr<const Grouping> described_;
    QString summary_;
};

} // namespace driftmap
