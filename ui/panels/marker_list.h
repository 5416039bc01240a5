// A table of markers that can be sorted and searched.
#pragma once

#include "engine/map/findings/markers.h"
#include "ui/widgets/text_table.h"

#include <QComboBox>
#include <QLineEdit>
#include <QTableView>

namespace driftmap {

class MarkerList : public QWidget {
    Q_OBJECT

public:
    MarkerList();

    /// Null empties it.
    void setTable(std::shared_ptr<const MarkerTable> table);

signals:
    void chosen(const ValueKey& key);

private:
    struct Row {
        Index group;
        const Marker* marker;
    };

    void list();
    void sortRows(int column, Qt::SortOrder order);

    std::shared_ptr<const MarkerTable> table_;
    std::vector<Row> rows_;
    QComboBox* group_ = new QComboBox;
    QLineEdit* search_ = new QLineEdit;
    QTableView* view_ = new QTableView;
    TextTable model_;
};

} // namespace driftmap
