// One sentence over the map that says which separate groups the data has, and whether one column makes them.
#pragma once

#include "ui/state/finder.h"

#include <QFrame>
#include <QLabel>
#include <QPushButton>

namespace driftmap {

class GroupsBar : public QFrame {
    Q_OBJECT

public:
    /// `details` shows the evidence.
    GroupsBar(Session& session, Finder& finder, QAction* details);

private:
    void refresh();
    void describe();

    Session& session_;
    Finder& finder_;
    QLabel* label_;
    std::shared_ptr<const Grouping> described_;
    QPushButton* remove_ = new QPushButton;
    std::weak_ptr<const PreparedData> prepared_;
    std::vector<std::string> blamed_;
    QString summary_;
};

} // namespace driftmap
