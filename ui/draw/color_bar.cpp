#include "ui/draw/color_bar.h"

#include <QFontMetricsF>
#include <cmath>

namespace driftmap {

namespace {

/// As it looks on the background. Qt's PDF drops the opacities of a gradient.
QColor flattened(QRgb color, const Theme& theme) {
    const QRgb behind = theme.background.alpha() > 0 ? theme.background.rgb() : Theme().background.rgb();
    const auto mixed = [&](int (*channel)(QRgb)) {
        return channel(behind) + (channel(color) - channel(behind)) * qAlpha(color) / 255;
    };
    return {mixed(qRed), mixed(qGreen), mixed(qBlue)};
}

} // namespace

QRectF colorBarRect(double width, const ColorScale& scale) {
    return {0, 18, width - (scale.greatest && scale.isFarAbove(*scale.greatest) ? 56 : 0), 9};
}

void paintColorBar(const Canvas& canvas, const ColorScale& scale) {
    const double width = colorBarRect(canvas.size.width(), scale).width();
    const bool hasFarValues = width < canvas.size.width();
    const QFont font = drawingFont(11);
    canvas.text({0, 0, canvas.size.width(), 16}, Qt::AlignHCenter, qtText(scale.title), font);
    const QRectF bar = colorBarRect(canvas.size.width(), scale);
    QLinearGradient gradient(bar.topLeft(), bar.topRight());
    for (int stop = 0; stop <= 6; ++stop) {
        const QRgb color = rampColor(scale.ramp, stop / 6.0);
        const bool ofPoints = scale.ramp == Ramp::Viridis || scale.ramp == Ramp::Expression;
        gradient.setColorAt(stop / 6.0, flattened(ofPoints ? canvas.theme.visible(color) : color, canvas.theme));
    }
    canvas.painter.fillRect(bar, gradient);

    const auto number = [&scale](double value) { return qtText(scale.text(value)); };
    const QRectF line(0, bar.bottom() + 2, width, 14);
    const QString first = qtText(scale.lowText() + ' ' + scale.lowName).trimmed();
    const QString last = qtText(scale.highName + ' ' + scale.highText()).trimmed();
    canvas.text(line, Qt::AlignLeft, first, font);
    canvas.text(line, Qt::AlignRight, last, font);
    if (hasFarValues) {
        canvas.painter.fillRect(QRectF(width + 24, bar.top(), 14, bar.height()), QColor(farAboveColor));
        canvas.text({width + 6, line.top(), 50, line.height()}, Qt::AlignHCenter, "to " + number(*scale.greatest),
                    font);
    }
    const QFontMetricsF metrics(font);
    std::vector<double> marks{scale.low < 0 && scale.high > 0                           ? 0
                              : scale.ramp == Ramp::Expression && scale.linearBelow > 0 ? scale.linearBelow
                                                                                        : (scale.low + scale.high) / 2};
    for (double size = std::pow(10, std::floor(std::log10(scale.high)));
         scale.linearBelow > 0 && size > 5 * scale.linearBelow; size /= 10)
        marks.insert(marks.end(), {size, scale.low < 0 ? -size : size});
    std::vector<QRectF> taken{{0, 0, metrics.horizontalAdvance(first), 1},
                              {width, 0, -metrics.horizontalAdvance(last), 1}};
    for (const double value : marks) {
        const double half = metrics.horizontalAdvance(number(value)) / 2 + 6;
        const QRectF box(scale.share(value) * width - half, 0, 2 * half, 1);
        if (std::ranges::any_of(taken, [&](const QRectF& other) { return other.intersects(box); }))
            continue;
        taken.push_back(box);
        canvas.text({box.left(), line.top(), box.width(), line.height()}, Qt::AlignHCenter, number(value), font);
        canvas.painter.drawLine(QPointF(box.center().x(), bar.bottom() - 3),
                                QPointF(box.center().x(), bar.bottom() + 1));
    }
}

} // namespace driftmap
