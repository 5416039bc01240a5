#include "ui/panels/color_bar_view.h"

#include "ui/draw/color_bar.h"

#include <QMouseEvent>

namespace driftmap {

namespace {

constexpr double heightOfBars = 44;

} // namespace

ColorBarView::ColorBarView(Appearance& appearance, Asking& asking) : appearance_(appearance), asking_(asking) {
    setAccessibleName("Color bar");
    setToolTip("Drag to select a range");
    setFixedHeight(int(heightOfBars + colorBarHeight));
    setMouseTracking(true);
    setCursor(Qt::CrossCursor);
    hide();
    connect(&appearance, &Appearance::changed, this, &ColorBarView::follow);
}

void ColorBarView::follow() {
    update();
    if (std::exchange(shown_, appearance_.coloring()) == shown_)
        return;
    setVisible(shown_ && shown_->scale);
    counting_.cancel();
    if (isHidden() || appearance_.showsDistances() || key_ != appearance_.colorChoice())
        plot_.reset();
    if (isHidden() || appearance_.showsDistances())
        return;
    const auto work = [values = shown_->values, scale = *shown_->scale](const Progress&) {
        return HistogramPlot(std::make_shared<Histogram>(values, scale.low, scale.high),
                             [&scale](double value) { return scale.share(value); });
    };
    counting_.start(work, [this, key = appearance_.colorChoice()](HistogramPlot made) {
        plot_ = std::move(made);
        key_ = key;
        pointedAt_.reset();
        update();
    });
}

void ColorBarView::paintEvent(QPaintEvent* /*event*/) {
    if (!shown_ || !shown_->scale)
        return;
    QPainter painter(this);
    const Canvas canvas{painter, size(), 1, Theme::of(palette())};
    ColorScale scale = *shown_->scale;
    const QString title = qtText(std::exchange(scale.title, {}));
    const QRectF bar = colorBarRect(width(), scale);
    canvas.within({0, heightOfBars, canvas.size.width(), colorBarHeight},
                  [&](const Canvas& part) { paintColorBar(part, scale); });
    if (plot_) {
        plot_->showSelection(appearance_.look().selection);
        canvas.within({0, bar.top() - 1, bar.width(), heightOfBars},
                      [&](const Canvas& part) { plot_->paintBars(part, pointedAt_); });
    }
    canvas.text({0, 0, canvas.size.width(), 16}, Qt::AlignHCenter,
                plot_ && pointedAt_ ? plot_->describe(*pointedAt_) : title, drawingFont(11));
}

void ColorBarView::mousePressEvent(QMouseEvent* event) {
    mouseMoveEvent(event);
    if (plot_ && pointedAt_ && event->button() == Qt::LeftButton)
        asking_.beginBrush(key_, plot_->histogram(), *pointedAt_, event->modifiers() != Qt::NoModifier);
}

void ColorBarView::mouseMoveEvent(QMouseEvent* event) {
    if (!plot_ || !shown_->scale)
        return;
    pointedAt_ = plot_->barAt(event->position().x() / colorBarRect(width(), *shown_->scale).width());
    asking_.dragBrush(*pointedAt_);
    update();
}

void ColorBarView::leaveEvent(QEvent* /*event*/) {
    pointedAt_.reset();
    update();
}

} // namespace driftmap
