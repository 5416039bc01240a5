// Finds rows, and lists the selected ones, what sets them apart, and the focused point's neighbors.
#pragma once

#include "engine/map/findings/contrast.h"
#include "ui/map/selecting.h"
#include "ui/widgets/segmented.h"
#include "ui/widgets/text_table.h"

#include <QLabel>
#include <QLineEdit>
#include <QTableView>

namespace driftmap {

class RowsPanel : public QWidget {
    Q_OBJECT
public:
    RowsPanel(Session& session, Appearance& appearance, const Selecting& selecting, QAction* name, QAction* markers);

    QAction* const find;
    /// While it is checked, the panel is laid out for the width of the window.
    QAction* const wide;

signals:
    /// It has something new to show.
    void wanted();

private:
    enum List { Rows, Features, Neighbors };

    void search(const QString& text);
    void follow();
    void refresh();
    void sizeColumns();
    void listContrasts();
    /// A table of points, with a number beside each if `extra` names one.
    void listPoints(std::shared_ptr<const std::vector<Index>> points, const QString& extra,
                    const std::vector<float>& numbers);
    void activate(int row);

    Session& session_;
    Appearance& appearance_;
    QLineEdit* box_ = new QLineEdit;
    Segmented* list_ = new Segmented("List", {"Selected", "Sets them apart", "Neighbors"});
    QLabel* summary_;
    QTableView* table_ = new QTableView;
    TextTable model_;
    std::shared_ptr<const std::vector<Index>> listed_;
    std::vector<Contrast> contrasts_;
    Look seen_;
    Job searching_;
    Job contrasting_;
};

} // namespace driftmap
