#include "ui/draw/sheet.h"

#include <QFontDatabase>
#include <cmath>

namespace driftmap {

namespace {

constexpr double millimetersPerInch = 25.4;
constexpr double usualTypeSize = 11;

double inchesOfWidth(const ImageSize& size) {
    if (size.unit == ImageSize::Pixels)
        return 180 / millimetersPerInch * (size.height > 0 ? std::sqrt(0.75 * size.width / size.height) : 1);
    return size.unit == ImageSize::Inches ? size.width : size.width / millimetersPerInch;
}

} // namespace

QSizeF canvasSizeOf(const FigureStyle& style) {
    constexpr double pointsPerInch = 72;
    return QSizeF(1, style.size.height / style.size.width) * inchesOfWidth(style.size) * pointsPerInch * usualTypeSize /
           style.points;
}

Picture sheetOf(const FigureStyle& style, double fittingHeight, const Theme& screen) {
    const QSizeF canvas(canvasSizeOf(style).width(),
                        style.size.height > 0 ? canvasSizeOf(style).height() : fittingHeight);
    const double inches = inchesOfWidth(style.size);
    const double longest = inches * std::max(1.0, canvas.height() / canvas.width());
    const double dots = style.size.unit == ImageSize::Pixels
                            ? style.size.width / inches
                            : std::min<double>(style.dotsPerInch, std::floor(ImageSize::mostPixels / longest));
    const double resolution = dots * inches / canvas.width();
    Theme theme = style.background == FigureStyle::AsOnScreen ? screen : Theme();
    if (style.background == FigureStyle::Transparent)
        theme.background = Qt::transparent;
    return {(canvas * resolution).toSize(), resolution, theme, {}, dots, fontFamilyOf(style)};
}

QString fontFamilyOf(const FigureStyle& style) {
    static const QStringList installed = QFontDatabase::families();
    for (const QString& family :
         {qtText(style.font), QString("Arial"), QString("Liberation Sans"), QString("Helvetica")})
        if (installed.contains(family, Qt::CaseInsensitive))
            return family;
    return {};
}

} // namespace driftmap
