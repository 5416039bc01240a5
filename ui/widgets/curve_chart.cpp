#include "ui/widgets/curve_chart.h"

#include <QChart>
#include <QGraphicsLayout>
#include <QLineSeries>
#include <QLogValueAxis>
#include <QPicture>
#include <QValueAxis>

namespace driftmap {

namespace {

constexpr double keyLine = 14;

/// Returns the range that it shows.
std::pair<double, double> addValueAxis(QChart& chart, const Curve& curve) {
    double low = INFINITY;
    double high = -INFINITY;
    for (const Curve::Line& line : curve.lines) {
        for (const QPointF& point : line.points) {
            low = std::min(low, point.y());
            high = std::max(high, point.y());
        }
    }
    if (low > high)
        low = high = 1;
    if (curve.logarithmic) {
        auto* axis = new QLogValueAxis;
        const double first = std::floor(std::log10(low) - 0.01);
        const double decades = std::ceil(std::log10(high) + 0.01) - first;
        axis->setBase(std::pow(10, std::ceil(decades / 4)));
        axis->setRange(0.99 * std::pow(10, first), 1.01 * std::pow(10, first + decades));
        axis->setLabelFormat("%g");
        chart.addAxis(axis, Qt::AlignLeft);
        return {axis->min(), axis->max()};
    }
    auto* axis = new QValueAxis;
    const double margin = 0.01 * (high - low) + 1e-3;
    axis->setRange(low >= 0 ? std::max(0.0, low - margin) : low - margin, high + margin);
    axis->setTickCount(3);
    axis->applyNiceNumbers();
    axis->setLabelFormat("%g");
    chart.addAxis(axis, Qt::AlignLeft);
    return {axis->min(), axis->max()};
}

} // namespace

CurveChart::CurveChart() : chart_(new QChart) {
    setScene(new QGraphicsScene(this));
    scene()->addItem(chart_);
    setFrameShape(QFrame::NoFrame);
    setRenderHint(QPainter::Antialiasing);
    setFocusPolicy(Qt::NoFocus);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setViewportUpdateMode(QGraphicsView::FullViewportUpdate);
    viewport()->setAutoFillBackground(false);
    chart_->setBackgroundVisible(false);
    chart_->legend()->hide();
    chart_->layout()->setContentsMargins(0, 0, 0, 0);
}

double CurveChart::keyHeight() const {
    const auto named =
        std::ranges::count_if(curve_.lines, [](const Curve::Line& line) { return !line.name.isEmpty(); });
    return 20 + keyLine * double(divideUp(std::size_t(named), 2));
}

void CurveChart::setCurve(const Curve& curve, const Theme& theme) {
    curve_ = curve;
    theme_ = theme;
    chart_->removeAllSeries();
    for (QAbstractAxis* axis : chart_->axes()) {
        chart_->removeAxis(axis);
        delete axis;
    }
    auto* epochs = new QValueAxis;
    epochs->setRange(0, curve.lastEpoch);
    epochs->setTickCount(3);
    epochs->setLabelFormat("%d");
    chart_->addAxis(epochs, Qt::AlignBottom);
    const auto [low, high] = addValueAxis(*chart_, curve);
    for (QAbstractAxis* axis : chart_->axes()) {
        axis->setLabelsFont(drawingFont(10));
        axis->setLabelsColor(theme.faint(0.75F));
        axis->setGridLineColor(theme.faint(0.12F));
        axis->setLineVisible(false);
        axis->setTruncateLabels(false);
    }
    const auto addLine = [this](const QList<QPointF>& points, const QPen& pen) {
        auto* series = new QLineSeries;
        series->replace(points);
        series->setPen(pen);
        series->setPointsVisible(points.size() == 1);
        chart_->addSeries(series);
        for (QAbstractAxis* axis : chart_->axes())
            series->attachAxis(axis);
    };
    for (const int epoch : curve.marks)
        addLine({{double(epoch), low}, {double(epoch), high}}, QPen(theme.faint(0.6F), 1, Qt::DotLine));
    for (const Curve::Line& line : curve.lines)
        addLine(line.points, QPen(QColor(line.color), 1.8, line.dashed ? Qt::DashLine : Qt::SolidLine));
    fit(size());
}

void CurveChart::fit(QSizeF size) {
    setSceneRect({{}, size});
    chart_->setGeometry({{}, size});
    chart_->setPlotArea(QRectF({}, size).adjusted(46, keyHeight() + 6, -18, -24));
    chart_->layout()->activate();
}

void CurveChart::paintKey(QPainter& painter) const {
    const Canvas canvas{painter, sceneRect().size(), 1, theme_};
    const double width = canvas.size.width() - 12;
    canvas.text({6, 2, width, 18}, Qt::AlignLeft, curve_.title, drawingFont(11, true));
    canvas.text({46 + (width - 52) / 2, canvas.size.height() - 21, (width - 52) / 2, 16}, Qt::AlignHCenter, "epoch",
                drawingFont(10), 0.75F);
    for (std::size_t l = 0; l < curve_.lines.size() && !curve_.lines[l].name.isEmpty(); ++l) {
        const std::size_t row = l / 2;
        const QRectF box(6 + double(l % 2) * width / 2, 20 + double(row) * keyLine, width / 2, keyLine);
        painter.fillRect(QRectF(box.left(), box.center().y() - 1.5, 12, 3), QColor(curve_.lines[l].color));
        canvas.text(box.adjusted(16, 0, 0, 0), Qt::AlignLeft, curve_.lines[l].name, drawingFont(11));
    }
}

void CurveChart::resizeEvent(QResizeEvent* /*event*/) {
    fit(size());
}

Picture CurveChart::picture(const std::vector<Curve>& curves, const FigureStyle& style, const Theme& screen) {
    const auto [pixels, resolution, theme, unused, dotsPerInch, font] =
        sheetOf(style, 0.7 * canvasSizeOf(style).width(), screen);
    const FontScope scope(font);
    const QSizeF cell(pixels.width() / resolution / 2,
                      pixels.height() / resolution / double(divideUp(curves.size(), 2)));
    QPicture recording;
    QPainter painter(&recording);
    painter.setRenderHint(QPainter::Antialiasing);
    for (std::size_t c = 0; c < curves.size(); ++c) {
        const std::size_t row = c / 2;
        CurveChart chart;
        chart.setCurve(curves[c], theme);
        chart.fit(cell);
        painter.save();
        painter.translate(double(c % 2) * cell.width(), double(row) * cell.height());
        chart.scene()->render(&painter, {{}, cell}, {{}, cell});
        chart.paintKey(painter);
        painter.restore();
    }
    painter.end();
    return {pixels,
            resolution,
            theme,
            [bytes = QByteArray(recording.data(), recording.size())](const Canvas& canvas) {
                QPicture replay;
                replay.setData(bytes.data(), uint(bytes.size()));
                const double scale =
                    double(replay.logicalDpiX()) / canvas.painter.device()->logicalDpiX(); // undoes its own
                canvas.painter.scale(scale, scale);
                replay.play(&canvas.painter);
            },
            dotsPerInch,
            font};
}

} // namespace driftmap
