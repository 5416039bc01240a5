// A table of points with all their columns, which sorts by any of them.
#pragma once

#include "ui/panels/row_columns.h"
#include "ui/state/appearance.h"
#include "ui/widgets/text_table.h"

#include <QTableView>

namespace driftmap {

/// Its present row is the map's focused point. While a computed number colors the map, the highest come first.
class RowsTable : public QTableView {
    Q_OBJECT
public:
    RowsTable(Session& session, Appearance& appearance);

    /// The selected points, or all that are not hidden if there are none. Those that were sought by meaning are ranked.
    void listSelection();
    /// In their own order, each with its number under `heading`.
    void listNeighbors(const std::vector<std::pair<Index, float>>& neighbors, const QString& heading);
    /// Long cells then get three lines.
    void setWide(bool wide);

    std::size_t size() const { return listed_->size(); }
    std::optional<Index> presentPoint() const;
    Index pointAt(int row) const { return (*listed_)[std::size_t(row)]; }
    /// Also on the map.
    void focusRow(int row);
    void goToNextRow();
    /// Whether the map's focus is being set from here.
    bool isFocusing() const { return focusing_; }

protected:
    void keyPressEvent(QKeyEvent* event) override;

private:
    void updateColumns();
    void sortBy(const QString& heading, bool descending);
    void present(std::vector<Index> points, const std::shared_ptr<const std::vector<RowColumn>>& columns);
    void sizeColumns();

    Session& session_;
    Appearance& appearance_;
    TextTable model_;
    std::tuple<std::shared_ptr<const Dataset>, std::shared_ptr<const Labeling>, std::shared_ptr<const Coloring>>
        columnsOf_;
    std::shared_ptr<const std::vector<RowColumn>> columns_;
    QStringList headings_;
    std::shared_ptr<const std::vector<Index>> listed_ = std::make_shared<std::vector<Index>>();
    bool listsNeighbors_ = false;
    std::vector<Index> order_; // of all points; empty for the file's
    QString sortedBy_;
    bool descending_ = false;
    bool wide_ = false;
    bool focusing_ = false;
    Job sorting_;
};

} // namespace driftmap
