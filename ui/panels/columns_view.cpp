#include "ui/panels/columns_view.h"

#include "ui/draw/theme.h"
#include "ui/panels/setting_editor.h"

#include <QMouseEvent>
#include <QPainter>
#include <QStyledItemDelegate>
#include <algorithm>

namespace driftmap {
namespace {

constexpr std::array weightNotches{0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 1.0, 1.5, 2.0, 3.0, 5.0, 10.0, 20.0};
constexpr int lastWeightNotch = int(weightNotches.size()) - 1;
constexpr int columnLineHeight = 18;
constexpr int histogramHeight = 26;
constexpr int histogramScaleHeight = 13;
constexpr QRgb shareColor = 0xFF2B7FC0;

int notchOfWeight(double weight) {
    return std::min(lastWeightNotch, int(std::ranges::lower_bound(weightNotches, weight) - weightNotches.begin()));
}

double weightOfNotch(int notch) {
    return weightNotches[std::size_t(std::clamp(notch, 0, lastWeightNotch))];
}

class ColumnRowHeights : public QStyledItemDelegate {
public:
    using QStyledItemDelegate::QStyledItemDelegate;
    QSize sizeHint(const QStyleOptionViewItem& /*option*/, const QModelIndex& index) const override {
        const ColumnsModel::Outline parts = static_cast<const ColumnsModel*>(index.model())->outline(index);
        return {100, (1 + int(parts.enters) + int(parts.isTreated)) * columnLineHeight + 8 +
                         (parts.hasHistogram ? histogramHeight + histogramScaleHeight : 0)};
    }
};

void drawSketch(QPainter& painter, const QRectF& box, const std::vector<float>& bars, const QColor& color) {
    const double step = box.width() / double(std::max<std::size_t>(bars.size(), 6));
    for (std::size_t b = 0; b < bars.size(); ++b) {
        const double height = bars[b] > 0 ? std::max(1.0, box.height() * bars[b]) : 0;
        painter.fillRect(
            QRectF(box.left() + double(b) * step, box.bottom() - height, step - (step > 4 ? 1 : 0), height), color);
    }
}

QString shareText(double share) {
    return share > 0 && share < 0.001 ? "<0.1%"
                                      : QString("%1%").arg(100 * share, 0, 'f', share < 0.0995 && share > 0 ? 1 : 0);
}

} // namespace

ColumnsView::ColumnsView(ColumnsModel& model, Histograms& histograms, Asking& asking)
    : model_(model), histograms_(histograms), asking_(asking) {
    setModel(&model);
    setItemDelegate(new ColumnRowHeights(this));
    setAccessibleName("Columns");
    setHeaderHidden(true);
    setIndentation(0);
    setFrameShape(QFrame::NoFrame);
    setVerticalScrollMode(ScrollPerPixel);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    viewport()->setAutoFillBackground(false);
    setMouseTracking(true);
    connect(&histograms, &Histograms::ready, viewport(), qOverload<>(&QWidget::update));
    connect(&asking, &Asking::changed, viewport(), qOverload<>(&QWidget::update));
    connect(&model, &ColumnsModel::updated, this, &ColumnsView::scheduleDelayedItemsLayout);
}

QRect ColumnsView::checkRect(const QModelIndex& index) const {
    return {index.parent().isValid() ? 24 : 4, visualRect(index).top() + 5, 16, 16};
}

QRect ColumnsView::sliderRect(const QModelIndex& index) const {
    constexpr int length = 84;
    return {viewport()->width() - 48 - length, visualRect(index).top() + 4 + columnLineHeight, length,
            columnLineHeight};
}

QRect ColumnsView::histogramRect(const QModelIndex& index) const {
    if (!index.isValid() || !model_.outline(index).hasHistogram)
        return {};
    const int left = checkRect(index).right() + 7;
    return {left, visualRect(index).bottom() - 2 - histogramScaleHeight - histogramHeight,
            viewport()->width() - 6 - left, histogramHeight};
}

void ColumnsView::drawHistogram(QPainter& painter, const QModelIndex& index) const {
    const QRect box = histogramRect(index);
    const HistogramPlot* plot = box.isEmpty() ? nullptr : histograms_.of(model_.row(index).name);
    if (!plot)
        return;
    const Canvas canvas{painter, viewport()->size(), 1, {palette().window().color(), palette().windowText().color()}};
    const auto bar =
        index == pointed_ && pointedBar_ < plot->histogram()->bars() ? std::optional(pointedBar_) : std::nullopt;
    canvas.within(box, [&](const Canvas& part) { plot->paintBars(part, bar); });
    canvas.within(QRect(box.left(), box.bottom() + 1, box.width(), histogramScaleHeight),
                  [&](const Canvas& part) { plot->paintScale(part, bar); });
}

const HistogramPlot* ColumnsView::pointAt(const QModelIndex& index, QPoint place) {
    const QRect box = histogramRect(index);
    const bool isOnIt = !box.isEmpty() && (brushing_ || box.adjusted(-6, 0, 6, histogramScaleHeight).contains(place));
    const HistogramPlot* plot = isOnIt ? histograms_.of(model_.row(index).name) : nullptr;
    const std::size_t bar = plot ? plot->barAt((place.x() - box.left() + 0.5) / box.width()) : 0;
    const QPersistentModelIndex now = plot ? index : QModelIndex();
    if (now != pointed_ || bar != pointedBar_)
        viewport()->update();
    pointed_ = now;
    pointedBar_ = bar;
    viewport()->setCursor(plot ? Qt::CrossCursor : Qt::ArrowCursor);
    return plot;
}

void ColumnsView::drawRow(QPainter* painter, const QStyleOptionViewItem& /*option*/, const QModelIndex& index) const {
    const ColumnsModel::Row row = model_.row(index);
    const bool enters = row.weight > 0;
    const Theme theme{palette().window().color(), palette().windowText().color()};
    const QRect whole(0, visualRect(index).top(), viewport()->width(), visualRect(index).height());
    drawHistogram(*painter, index);
    painter->save();
    painter->fillRect(whole, index == currentIndex() && hasFocus() ? theme.faint(0.07F) : Qt::transparent);
    painter->fillRect(whole.adjusted(4, whole.height() - 1, -4, 0), theme.faint(0.08F));
    QStyleOptionButton check;
    check.initFrom(this);
    check.rect = checkRect(index);
    check.state = QStyle::State_Enabled | (enters ? QStyle::State_On : QStyle::State_Off);
    style()->drawPrimitive(QStyle::PE_IndicatorCheckBox, &check, painter, this);

    const QRect slider = sliderRect(index);
    const int left = check.rect.right() + 7;
    const QRect upper(left, whole.top() + 4, whole.right() - 6 - left, columnLineHeight);
    const QString fold = model_.rowCount(index) == 0 ? "" : isExpanded(index) ? "▾ " : "▸ ";
    const QString aside = enters ? "" : row.colorsMap ? "colors the map" : row.kind;
    const int titleWidth =
        (enters ? slider.left() : upper.right() - QFontMetrics(panelFont()).horizontalAdvance(aside)) - 8 - left;
    painter->setFont(drawingFont(12));
    painter->setPen(enters ? theme.ink : theme.faint(0.6F));
    painter->drawText(upper, Qt::AlignVCenter,
                      painter->fontMetrics().elidedText(fold + row.title, Qt::ElideMiddle, titleWidth));

    const QRect lower = upper.translated(0, columnLineHeight);
    painter->setFont(panelFont());
    painter->setPen(theme.faint(0.6F));
    painter->drawText(upper, Qt::AlignVCenter | Qt::AlignRight, aside);
    if (enters) {
        drawSketch(*painter, QRectF(left, lower.top() + 2, 48, columnLineHeight - 5), row.bars, theme.faint(0.5F));
        painter->drawText(lower.adjusted(row.bars.empty() ? 0 : 56, 0, 0, 0), Qt::AlignVCenter, row.kind + " ▾");
        painter->setPen(QColor(shareColor));
        painter->drawText(lower.translated(0, columnLineHeight), Qt::AlignVCenter,
                          painter->fontMetrics().elidedText(row.treatment, Qt::ElideRight, lower.width()));
        QRectF bar(slider.left(), upper.center().y() - 2, slider.width(), 7);
        painter->fillRect(bar, theme.faint(0.08F));
        bar.setWidth(bar.width() * row.share / std::max(model_.largestShare(), 0.25));
        painter->fillRect(bar, QColor(shareColor));
        painter->setPen(theme.ink);
        painter->drawText(upper, Qt::AlignVCenter | Qt::AlignRight, shareText(row.share));
        drawWeight(*painter, index, index == dragged_ ? draggedWeight_ : row.weight);
    }
    painter->restore();
}

void ColumnsView::drawWeight(QPainter& painter, const QModelIndex& index, double weight) const {
    const Theme theme{palette().window().color(), palette().windowText().color()};
    const QRectF slider = sliderRect(index);
    const double y = slider.center().y();
    painter.setPen(weight == 1 ? theme.faint(0.6F) : theme.ink);
    painter.drawText(slider.adjusted(0, 0, 41, 0), Qt::AlignVCenter | Qt::AlignRight,
                     QString("×%1").arg(weight, 0, 'g', 3));
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(QPen(theme.faint(0.25F), 2, Qt::SolidLine, Qt::RoundCap));
    painter.drawLine(QPointF(slider.left() + 1, y), QPointF(slider.right() - 1, y));
    painter.drawLine(QPointF(slider.center().x(), y - 2), QPointF(slider.center().x(), y + 2));
    painter.setPen(QPen(theme.faint(0.7F), 1.2));
    painter.setBrush(palette().base());
    painter.drawEllipse(QPointF(slider.left() + slider.width() * notchOfWeight(weight) / lastWeightNotch, y), 4.5, 4.5);
}

void ColumnsView::mousePressEvent(QMouseEvent* event) {
    const QModelIndex index = indexAt(event->pos());
    if (const HistogramPlot* plot = pointAt(index, event->pos()); plot && event->button() == Qt::LeftButton) {
        brushing_ = true;
        return asking_.beginBrush({ValueKey::Column, model_.row(index).name}, plot->histogram(), pointedBar_,
                                  event->modifiers() != Qt::NoModifier);
    }
    setCurrentIndex(index);
    if (!index.isValid() || event->button() != Qt::LeftButton)
        return;
    const double weight = model_.row(index).weight;
    if (checkRect(index).adjusted(-4, -4, 4, 4).contains(event->pos())) {
        emit weighed(index, weight > 0 ? 0 : 1);
    } else if (weight > 0 && sliderRect(index).adjusted(-6, 0, 6, 2).contains(event->pos())) {
        dragged_ = index;
        mouseMoveEvent(event);
    } else if (weight > 0 && event->pos().y() >= sliderRect(index).top()) {
        emit customContextMenuRequested(event->pos());
    } else {
        setExpanded(index, !isExpanded(index));
    }
}

void ColumnsView::mouseMoveEvent(QMouseEvent* event) {
    if (!dragged_.isValid()) {
        if (pointAt(brushing_ ? QModelIndex(pointed_) : indexAt(event->pos()), event->pos()) && brushing_)
            asking_.dragBrush(pointedBar_);
        return;
    }
    const QRect slider = sliderRect(dragged_);
    draggedWeight_ = weightOfNotch(qRound(lastWeightNotch * (event->position().x() - slider.left()) / slider.width()));
    viewport()->update();
}

void ColumnsView::mouseReleaseEvent(QMouseEvent* /*event*/) {
    if (std::exchange(brushing_, false))
        asking_.endBrush();
    if (const QModelIndex index = std::exchange(dragged_, {}); index.isValid())
        emit weighed(index, draggedWeight_);
}

bool ColumnsView::viewportEvent(QEvent* event) {
    if (event->type() == QEvent::Leave && !brushing_)
        pointAt({}, {});
    return (event->type() == QEvent::ToolTip && pointed_.isValid()) || QTreeView::viewportEvent(event);
}

/// These keys are the window's shortcuts too.
bool ColumnsView::event(QEvent* event) {
    if (event->type() == QEvent::ShortcutOverride && currentIndex().isValid()) {
        const int key = static_cast<QKeyEvent*>(event)->key();
        if (key == Qt::Key_Space || key == Qt::Key_Plus || key == Qt::Key_Minus) {
            event->accept();
            return true;
        }
    }
    return QTreeView::event(event);
}

void ColumnsView::keyPressEvent(QKeyEvent* event) {
    const QModelIndex index = currentIndex();
    const double weight = index.isValid() ? model_.row(index).weight : 0;
    if (index.isValid() && event->key() == Qt::Key_Space)
        emit weighed(index, weight > 0 ? 0 : 1);
    else if (weight > 0 && (event->key() == Qt::Key_Plus || event->key() == Qt::Key_Minus))
        emit weighed(index, weightOfNotch(notchOfWeight(weight) + (event->key() == Qt::Key_Plus ? 1 : -1)));
    else
        QTreeView::keyPressEvent(event);
}

} // namespace driftmap
