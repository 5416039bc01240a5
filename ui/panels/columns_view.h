// Shows each column as a check box, its share of the distances, a slider for its weight, and a histogram to select by.
#pragma once

#include "ui/panels/columns_model.h"
#include "ui/state/asking.h"
#include "ui/state/histograms.h"

#include <QTreeView>

namespace driftmap {

/// Space ticks the present row, and + and − change its weight.
class ColumnsView : public QTreeView {
    Q_OBJECT
public:
    ColumnsView(ColumnsModel& model, Histograms& histograms, Asking& asking);

    /// In the viewport.
    QRect checkRect(const QModelIndex& index) const;
    QRect sliderRect(const QModelIndex& index) const;
    /// Of the bars, under which the scale stands. Empty if the row has none.
    QRect histogramRect(const QModelIndex& index) const;

signals:
    void weighed(const QModelIndex& index, double weight);

protected:
    bool event(QEvent* event) override;
    bool viewportEvent(QEvent* event) override;
    void drawRow(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override { mousePressEvent(event); }
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    void drawWeight(QPainter& painter, const QModelIndex& index, double weight) const;
    void drawHistogram(QPainter& painter, const QModelIndex& index) const;
    /// Notes the bar of this row that lies nearest to a place, if it has bars.
    const HistogramPlot* pointAt(const QModelIndex& index, QPoint place);

    ColumnsModel& model_;
    Histograms& histograms_;
    Asking& asking_;
    QPersistentModelIndex pointed_; // the row whose histogram is under the pointer, or is being brushed
    std::size_t pointedBar_ = 0;
    bool brushing_ = false;
    QPersistentModelIndex dragged_; // the run hears of a weight when the slider is let go
    double draggedWeight_ = 1;
};

} // namespace driftmap
