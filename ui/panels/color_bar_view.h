// The legend of a number: its histogram over its scale of colors. A drag over either selects that range.
#pragma once

#include "ui/draw/histogram_plot.h"
#include "ui/state/asking.h"

#include <QWidget>

namespace driftmap {

class ColorBarView : public QWidget {
    Q_OBJECT
public:
    ColorBarView(Appearance& appearance, Asking& asking);

    bool isReady() const { return plot_.has_value(); }

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* /*event*/) override { asking_.endBrush(); }
    void leaveEvent(QEvent* event) override;

private:
    void follow();

    Appearance& appearance_;
    Asking& asking_;
    std::shared_ptr<const Coloring> shown_;
    ValueKey key_; // of the plot
    std::optional<HistogramPlot> plot_;
    std::optional<std::size_t> pointedAt_;
    Job counting_;
};

} // namespace driftmap
