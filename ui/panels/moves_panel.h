// What the last change of data has done: to all rows, to each class or cluster, and to the point that was clicked.
#pragma once

#include "ui/state/appearance.h"
#include "ui/widgets/text_table.h"

namespace driftmap {

class MovesPanel : public QWidget {
    Q_OBJECT
public:
    MovesPanel(Session& session, Appearance& appearance);

private:
    void refresh();
    void listGroups();
    void listNeighbors(Index point);
    void chooseRow(std::size_t row);

    Session& session_;
    Appearance& appearance_;
    QAction* arrows_;
    QLabel* summary_;
    QTableView* table_ = new QTableView;
    TextTable model_;
    std::shared_ptr<const Movement> movement_;
    std::optional<Index> focus_;
    std::vector<Index> listed_; // groups, or the focused point's neighbors
};

} // namespace driftmap
