// Lists the rows or the selected ones, what sets those apart, and the focused point's neighbors.
#pragma once

#include "engine/map/findings/contrast.h"
#include "ui/map/label_editing.h"
#include "ui/map/selecting.h"
#include "ui/panels/gallery.h"
#include "ui/widgets/segmented.h"

#include <QLabel>

namespace driftmap {

class RowsPanel : public QWidget {
    Q_OBJECT
public:
    RowsPanel(Session& session, Appearance& appearance, const Selecting& selecting, LabelEditing& labels,
              QAction* markers);

    /// While it is checked, the panel is laid out for the width of the window.
    QAction* const wide;
    /// While doubt colors the map, it gives the table's present row its likely label as the user's, and goes on.
    QAction* const accept;

protected:
    void showEvent(QShowEvent* /*event*/) override { refresh(); }

private:
    enum List { Rows, Features, Neighbors };

    void follow();
    void refresh();
    void listContrasts();
    /// Null unless doubt colors the map.
    const Classes* likelyLabels() const;

    Session& session_;
    Appearance& appearance_;
    Segmented* list_ = new Segmented("List", {"Table", "Sets them apart", "Neighbors"});
    QLabel* summary_;
    QToolButton* acceptButton_;
    RowsTable* table_;
    Gallery* gallery_;
    QAction* asPictures_;
    QToolButton* picturesButton_;
    QTableView* contrastsView_ = new QTableView;
    TextTable contrastsModel_;
    std::vector<Contrast> contrasts_;
    Look seen_;
    std::pair<std::shared_ptr<const Labeling>, std::shared_ptr<const Multiples>> seenValues_;
    Job contrasting_;
};

} // namespace driftmap
