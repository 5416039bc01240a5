#include "ui/draw/picture.h"

#include "engine/base/core/error.h"
#include "engine/base/core/text.h"
#include "engine/base/platform/memory.h"
#include "ui/draw/svg.h"

#include <QBuffer>
#include <QPainterPath>
#include <QPdfWriter>
#include <QSvgGenerator>
#include <fmt/format.h>

namespace driftmap {

namespace {

void paintOn(QPaintDevice& device, const Picture& picture, bool vector) {
    const FontScope font(picture.font);
    QPainter painter(&device);
    painter.setRenderHints(QPainter::Antialiasing | QPainter::TextAntialiasing | QPainter::LosslessImageRendering);
    if (picture.theme.background.alpha() > 0)
        painter.fillRect(QRect({}, picture.pixels), picture.theme.background);
    painter.scale(picture.resolution, picture.resolution);
    picture.paint({painter, QSizeF(picture.pixels) / picture.resolution, picture.resolution, picture.theme, vector});
}

} // namespace

void Canvas::within(const QRectF& part, const std::function<void(const Canvas&)>& paint) const {
    // On whole pixels, so that a raster layer is copied and not resampled.
    const QPointF corner = QPointF((part.topLeft() * resolution).toPoint()) / resolution;
    const QSizeF whole = QSizeF((part.size() * resolution).toSize().expandedTo({1, 1})) / resolution;
    painter.save();
    painter.translate(corner);
    painter.setClipRect(QRectF({}, whole), Qt::IntersectClip);
    beginSvgClip(painter, QRectF({}, whole));
    paint({painter, whole, resolution, theme, vector});
    endSvgClip(painter);
    painter.restore();
}

void Canvas::text(const QRectF& box, Qt::Alignment alignment, const QString& line, const QFont& font,
                  float opacity) const {
    painter.setFont(font);
    painter.setPen(theme.faint(opacity));
    const Qt::Alignment vertical = alignment & Qt::AlignVertical_Mask ? Qt::Alignment() : Qt::AlignVCenter;
    painter.drawText(box, int(alignment | vertical) | Qt::TextSingleLine | Qt::TextDontClip,
                     QFontMetricsF(font).elidedText(line, Qt::ElideRight, box.width() + 1));
}

QRectF Canvas::tagBox(QPointF center, const QString& line, const QFont& font) {
    QRectF box({}, QFontMetricsF(font).size(0, line).boundedTo({420, 99}) + QSizeF(6, 0));
    box.moveCenter(center);
    return box;
}

void Canvas::tag(QPointF center, const QString& line, const QFont& font, std::optional<QRgb> tint) const {
    const QRectF box = tagBox(center, line, font).adjusted(3, 0, -3, 0);
    const QFontMetricsF metrics(font);
    std::vector<std::pair<QPointF, QString>> parts;
    QPainterPath outline;
    for (const QString& part : line.split('\n')) {
        const QString shown = metrics.elidedText(part, Qt::ElideRight, box.width() + 1);
        const QPointF start(center.x() - metrics.horizontalAdvance(shown) / 2,
                            box.top() + metrics.ascent() + double(parts.size()) * metrics.lineSpacing());
        outline.addText(start, font, shown);
        parts.emplace_back(start, shown);
    }
    painter.strokePath(outline, QPen(theme.halo(), 3.8, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
    const QRgb own = tint.value_or(theme.ink.rgb());
    const auto mixed = [&](int (*channel)(QRgb)) { return (3 * channel(own) + 7 * channel(theme.ink.rgb())) / 10; };
    painter.setFont(font);
    painter.setPen(QColor(mixed(qRed), mixed(qGreen), mixed(qBlue)));
    for (const auto& [start, shown] : parts)
        painter.drawText(start, shown);
}

PictureFormat pictureFormatOf(const std::string& path) {
    const std::string name = lowered(path);
    if (name.ends_with(".svg"))
        return PictureFormat::Svg;
    if (name.ends_with(".pdf"))
        return PictureFormat::Pdf;
    if (!name.ends_with(".png"))
        throw UsageError(fmt::format("The name of a picture must end in .png, .svg or .pdf, and {} does not.", path));
    return PictureFormat::Png;
}

QImage blankImage(QSize pixels) {
    QImage image(pixels.expandedTo({1, 1}), QImage::Format_ARGB32_Premultiplied);
    if (image.isNull())
        throw std::bad_alloc();
    preferHugePages(image.bits(), std::size_t(image.sizeInBytes()));
    image.fill(Qt::transparent);
    return image;
}

QImage renderPicture(const Picture& picture) {
    QImage image = blankImage(picture.pixels);
    paintOn(image, picture, false);
    return image;
}

std::string encodePicture(const Picture& picture, PictureFormat format) {
    const int dotsPerInch = qRound(picture.dotsPerInch);
    QBuffer buffer;
    buffer.open(QIODevice::WriteOnly);
    if (format == PictureFormat::Png) {
        QImage image = renderPicture(picture);
        image.setDotsPerMeterX(qRound(dotsPerInch / 0.0254));
        image.setDotsPerMeterY(image.dotsPerMeterX());
        if (!image.save(&buffer, "PNG"))
            throw std::bad_alloc();
    } else if (format == PictureFormat::Svg) {
        QSvgGenerator svg;
        svg.setOutputDevice(&buffer);
        svg.setTitle("Driftmap");
        svg.setDescription({});
        svg.setResolution(dotsPerInch);
        svg.setSize(picture.pixels);
        svg.setViewBox(QRect({}, picture.pixels));
        paintOn(svg, picture, true);
        return finishedSvg(buffer.data()).toStdString();
    } else {
        QPdfWriter pdf(&buffer);
        pdf.setCreator("Driftmap");
        pdf.setResolution(dotsPerInch);
        pdf.setPageSize(QPageSize(QSizeF(picture.pixels) / dotsPerInch, QPageSize::Inch, {}, QPageSize::ExactMatch));
        pdf.setPageMargins({});
        paintOn(pdf, picture, true);
    }
    return buffer.data().toStdString();
}

double widestOf(const QStringList& lines, double limit) {
    const QFontMetricsF metrics(drawingFont(11));
    double widest = 0;
    for (const QString& line : lines)
        widest = std::max(widest, metrics.horizontalAdvance(line));
    return std::min(widest, limit);
}

} // namespace driftmap
