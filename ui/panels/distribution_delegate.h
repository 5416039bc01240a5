// Draws a feature's two distributions in a cell of a table.
#pragma once

#include "engine/map/findings/contrast.h"

#include <QStyledItemDelegate>

namespace driftmap {

class DistributionDelegate : public QStyledItemDelegate {
public:
    /// `contrastAt` gives a row's contrast, or null while the table lists something else.
    DistributionDelegate(QObject* parent, std::function<const Contrast*(int row)> contrastAt)
        : QStyledItemDelegate(parent), contrastAt_(std::move(contrastAt)) {}

    void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override;

private:
    std::function<const Contrast*(int)> contrastAt_;
};

} // namespace driftmap
