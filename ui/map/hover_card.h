// Says what the point under the mouse is.
#pragma once

#include "ui/map/map_view.h"

#include <QLabel>

namespace driftmap {

class HoverCard : public QFrame {
    Q_OBJECT
public:
    explicit HoverCard(QWidget* parent);

    /// Beside the point in `view`, which is a child of this card's parent.
    void describe(const MapView& view, Index point);

private:
    QLabel* picture_ = new QLabel;
    QLabel* name_;
    QLabel* labels_;
};

} // namespace driftmap
