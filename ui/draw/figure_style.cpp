#include "ui/draw/figure_style.h"

#include "engine/base/core/error.h"
#include "engine/base/core/text.h"

#include <QFontDatabase>
#include <QRegularExpression>
#include <fmt/format.h>

namespace driftmap {
namespace {

constexpr double millimetersPerInch = 25.4;
constexpr double usualTypeSize = 11;
const QStringList sizeUnitNames{"mm", "in", "px"};

double inchesOfWidth(const ImageSize& size) {
    if (size.unit == ImageSize::Pixels)
        return 180 / millimetersPerInch * (size.height > 0 ? std::sqrt(0.75 * size.width / size.height) : 1);
    return size.unit == ImageSize::Inches ? size.width : size.width / millimetersPerInch;
}

} // namespace

ImageSize ImageSize::parse(const std::string& text) {
    static const QRegularExpression form(R"(^([0-9.]+)(?:(?:mm|in|px)?[x×]([0-9.]+))? ?(mm|in|px)?$)");
    const QRegularExpressionMatch match = form.match(qtText(text).toLower());
    const ImageSize size{match.captured(1).toDouble(), match.captured(2).toDouble(),
                         match.captured(3).isEmpty() ? Pixels : Unit(sizeUnitNames.indexOf(match.captured(3)))};
    const auto fits = [range = rangeOf(size.unit)](double side) { return side >= range.first && side <= range.second; };
    if (!fits(size.width) || !(match.captured(2).isEmpty() || fits(size.height)))
        throw UsageError(fmt::format(
            "A picture's size is written as 180x120mm, 7x5in, 180mm or 1800x1350, with sides of 20 to 1000 mm, "
            "1 to 40 in or 100 to 10000 pixels. It cannot be {}.",
            excerpt(text)));
    return size;
}

QString ImageSize::text() const {
    return QString::number(width) + (height > 0 ? 'x' + QString::number(height) : "") + sizeUnitNames[unit];
}

std::pair<double, double> ImageSize::rangeOf(Unit unit) {
    return std::array<std::pair<double, double>, 3>{{{20, 1000}, {1, 40}, {100, mostPixels}}}[unit];
}

QSizeF FigureStyle::canvasSize() const {
    constexpr double pointsPerInch = 72;
    return QSizeF(1, size.height / size.width) * inchesOfWidth(size) * pointsPerInch * usualTypeSize / points;
}

Picture FigureStyle::sheet(double fittingHeight, const Theme& screen) const {
    const QSizeF canvas(canvasSize().width(), size.height > 0 ? canvasSize().height() : fittingHeight);
    const double inches = inchesOfWidth(size);
    const double longest = inches * std::max(1.0, canvas.height() / canvas.width());
    const double dots = size.unit == ImageSize::Pixels
                            ? size.width / inches
                            : std::min<double>(dotsPerInch, std::floor(ImageSize::mostPixels / longest));
    const double resolution = dots * inches / canvas.width();
    Theme theme = background == AsOnScreen ? screen : Theme();
    if (background == Transparent)
        theme.background = Qt::transparent;
    return {(canvas * resolution).toSize(), resolution, theme, {}, dots, fontFamily()};
}

QString FigureStyle::fontFamily() const {
    static const QStringList installed = QFontDatabase::families();
    for (const QString& family : {font, QString("Arial"), QString("Liberation Sans"), QString("Helvetica")})
        if (installed.contains(family, Qt::CaseInsensitive))
            return family;
    return {};
}

} // namespace driftmap
