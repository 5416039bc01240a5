#include "ui/widgets/plot_view.h"

#include <QMouseEvent>

namespace driftmap {

PlotView::PlotView(const QString& name) {
    setWidget(new QWidget); // whose events the scroll area filters
    setWidgetResizable(true);
    widget()->setAccessibleName(name);
    widget()->setBackgroundRole(QPalette::Base);
    widget()->setCursor(Qt::PointingHandCursor);
}

void PlotView::setPlot(Plot plot) {
    plot_ = std::move(plot);
    widget()->setMinimumSize(plot_.naturalSize.toSize().expandedTo({0, 0}));
    widget()->update();
}

bool PlotView::eventFilter(QObject* watched, QEvent* event) {
    if (watched == widget() && event->type() == QEvent::Paint && plot_.paint) {
        QPainter painter(widget());
        painter.setRenderHint(QPainter::Antialiasing);
        plot_.paint({painter, widget()->size(), 1, Theme::of(palette())});
    } else if (watched == widget() && event->type() == QEvent::MouseButtonRelease && plot_.click) {
        plot_.click(static_cast<QMouseEvent*>(event)->position(), widget()->size());
    }
    return QScrollArea::eventFilter(watched, event);
}

} // namespace driftmap
