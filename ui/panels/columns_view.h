// Shows each column as a check box, a picture of its values, its share of the distances and a slider for its weight.
#pragma once

#include "ui/panels/columns_model.h"

#include <QTreeView>

namespace driftmap {

/// Space ticks the present row, and + and − change its weight.
class ColumnsView : public QTreeView {
    Q_OBJECT
public:
    explicit ColumnsView(ColumnsModel& model);

    /// In the viewport.
    QRect checkRect(const QModelIndex& index) const;
    QRect sliderRect(const QModelIndex& index) const;

signals:
    void weighed(const QModelIndex& index, double weight);

protected:
    bool event(QEvent* event) override;
    void drawRow(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override { mousePressEvent(event); }
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    void drawWeight(QPainter& painter, const QModelIndex& index, double weight) const;

    ColumnsModel& model_;
    QPersistentModelIndex dragged_; // the run hears of a weight when the slider is let go
    double draggedWeight_ = 1;
};

} // namespace driftmap
