// The rows of the table as pictures, in its order and with its present row.
#pragma once

#include "ui/panels/rows_table.h"

#include <QListView>

namespace driftmap {

class Gallery : public QListView {
public:
    Gallery(RowsTable& table, const Session& session, const Appearance& appearance);

protected:
    void paintEvent(QPaintEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    class Tile;

    /// The user's label or else the color's value, and for doubt the label and the likely one.
    QStringList captionOf(Index point) const;

    RowsTable& table_;
    const Session& session_;
    const Appearance& appearance_;
    std::vector<Index> unread_; // among the tiles that were last painted
    Job reading_;
};

} // namespace driftmap
