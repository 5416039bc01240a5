// Says what the point under the mouse is.
#pragma once

#include "engine/document/added_rows.h"
#include "ui/map/map_view.h"

#include <QLabel>

namespace driftmap {

class HoverCard : public QFrame {
    Q_OBJECT
public:
    explicit HoverCard(QWidget* parent);

    /// Beside the point in `view`, which is a child of this card's parent.
    void describe(const MapView& view, Index point);

    void describeAdded(const AddedRows& added, Index row, QPoint at);

private:
    QString shortened(const std::string& text) const;
    void present(const QString& name, const QStringList& lines, const QImage& picture, QPoint at);

    QLabel* picture_ = new QLabel;
    QLabel* name_;
    QLabel* labels_;
};

} // namespace driftmap
