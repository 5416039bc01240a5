#include "ui/draw/color_scale.h"

namespace driftmap {

namespace {

constexpr QRgb farAboveColor = 0xFFF0224F;

QRgb rampColor(Ramp ramp, double share) {
    if (ramp <= Ramp::Gray)
        return (std::array<QRgb, 4>{0x2F7FD0, 0xE8603F, 0x8F63D2, 0x8C8C8C}[std::size_t(ramp)]) | QRgb(215 * share)
                                                                                                      << 24;
    // ColorBrewer's red and blue, the same around a dark middle, matplotlib's viridis, one that darkens from light
    // gray, and one that brightens from dark gray.
    static constexpr std::array<std::array<QRgb, 7>, 5> stops{{
        {0x2166AC, 0x67A9CF, 0xD1E5F0, 0xF7F7F7, 0xFDDBC7, 0xEF8A62, 0xB2182B},
        {0x6DB3F2, 0x3578B8, 0x27435F, 0x24272D, 0x5E3229, 0xB8502F, 0xF58F62},
        {0x440154, 0x443983, 0x31688E, 0x21918C, 0x35B779, 0x90D743, 0xFDE725},
        {0xD9DBDF, 0xF3C9A0, 0xF79C6A, 0xEE6652, 0xD03A5E, 0x9E1F74, 0x67148A},
        {0x34373E, 0x5A3570, 0x942F7E, 0xCC4468, 0xF0704F, 0xFAA85C, 0xFCE3A4},
    }};
    const auto& colors = stops[std::size_t(ramp) - std::size_t(Ramp::Balance)];
    const auto below = std::min<std::size_t>(5, static_cast<std::size_t>(6 * share));
    const double rest = 6 * share - double(below);
    const QRgb a = colors[below];
    const QRgb b = colors[below + 1];
    const auto between = [rest](int from, int to) { return int(from + rest * (to - from)); };
    return qRgb(between(qRed(a), qRed(b)), between(qGreen(a), qGreen(b)), between(qBlue(a), qBlue(b)));
}

/// As it looks on the background. Qt's PDF drops the opacities of a gradient.
QColor flattened(QRgb color, const Theme& theme) {
    const QRgb behind = theme.background.alpha() > 0 ? theme.background.rgb() : Theme().background.rgb();
    const auto mixed = [&](int (*channel)(QRgb)) {
        return channel(behind) + (channel(color) - channel(behind)) * qAlpha(color) / 255;
    };
    return {mixed(qRed), mixed(qGreen), mixed(qBlue)};
}

} // namespace

QString shortNumber(double value) {
    const QString text = std::abs(value) >= 100 && std::abs(value) < 1e6 ? QString::number(value, 'f', 0)
                                                                         : QString::number(value, 'g', 3);
    return QString(text).replace("e-0", "e-").replace("e+0", "e");
}

double ColorScale::share(double value) const {
    const auto warp = [this](double v) { return linearBelow > 0 ? std::asinh(v / linearBelow) : v; };
    const double result = (warp(value) - warp(low)) / (warp(high) - warp(low));
    return std::isnan(result) ? 0.5 : std::clamp(result, 0.0, 1.0);
}

QRgb ColorScale::color(double value) const {
    return isFarAbove(value) ? farAboveColor : rampColor(ramp, share(value));
}

QString ColorScale::lowText() const {
    return (least ? low < high ? "≤ " : "≥ " : "") + shortNumber(sizesOnly ? std::abs(low) : low);
}

QString ColorScale::highText() const {
    return (greatest ? low < high ? "≥ " : "≤ " : "") + shortNumber(high);
}

void ColorScale::paint(const Canvas& canvas) const {
    const bool hasFarValues = greatest && isFarAbove(*greatest);
    const double width = canvas.size.width() - (hasFarValues ? 56 : 0);
    const QFont font = drawingFont(11);
    canvas.text({0, 0, canvas.size.width(), 16}, Qt::AlignHCenter, title, font);
    const QRectF bar(0, 18, width, 9);
    QLinearGradient gradient(bar.topLeft(), bar.topRight());
    for (int stop = 0; stop <= 6; ++stop)
        gradient.setColorAt(stop / 6.0, flattened(rampColor(ramp, stop / 6.0), canvas.theme));
    canvas.painter.fillRect(bar, gradient);

    const auto number = [this](double value) { return shortNumber(sizesOnly ? std::abs(value) : value); };
    const QRectF line(0, bar.bottom() + 2, width, 14);
    const QString first = (lowText() + ' ' + lowName).trimmed();
    const QString last = (highName + ' ' + highText()).trimmed();
    canvas.text(line, Qt::AlignLeft, first, font);
    canvas.text(line, Qt::AlignRight, last, font);
    if (hasFarValues) {
        canvas.painter.fillRect(QRectF(width + 24, bar.top(), 14, bar.height()), QColor(farAboveColor));
        canvas.text({width + 6, line.top(), 50, line.height()}, Qt::AlignHCenter, "to " + shortNumber(*greatest), font);
    }
    const QFontMetricsF metrics(font);
    std::vector<double> marks{low < 0 && high > 0                           ? 0
                              : ramp == Ramp::Expression && linearBelow > 0 ? linearBelow
                                                                            : (low + high) / 2};
    for (double size = std::pow(10, std::floor(std::log10(high))); linearBelow > 0 && size > 5 * linearBelow;
         size /= 10)
        marks.insert(marks.end(), {size, low < 0 ? -size : size});
    std::vector<QRectF> taken{{0, 0, metrics.horizontalAdvance(first), 1},
                              {width, 0, -metrics.horizontalAdvance(last), 1}};
    for (const double value : marks) {
        const double half = metrics.horizontalAdvance(number(value)) / 2 + 6;
        const QRectF box(share(value) * width - half, 0, 2 * half, 1);
        if (std::ranges::any_of(taken, [&](const QRectF& other) { return other.intersects(box); }))
            continue;
        taken.push_back(box);
        canvas.text({box.left(), line.top(), box.width(), line.height()}, Qt::AlignHCenter, number(value), font);
        canvas.painter.drawLine(QPointF(box.center().x(), bar.bottom() - 3),
                                QPointF(box.center().x(), bar.bottom() + 1));
    }
}

} // namespace driftmap
