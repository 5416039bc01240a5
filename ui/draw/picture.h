// A drawing that can be painted on any device, and its encoding as PNG, SVG or PDF.
#pragma once

#include "ui/draw/theme.h"

#include <QImage>
#include <QPainter>
#include <functional>
#include <optional>

namespace driftmap {

/// A rectangle to paint in, with its corner at the painter's origin.
struct Canvas {
    QPainter& painter;
    QSizeF size;
    double resolution = 1; ///< pixels for each unit
    Theme theme{};
    bool vector = false;

    QRectF rect() const { return {{}, size}; }
    /// Lets `paint` fill a part, and keeps it from changing the painter.
    void within(const QRectF& part, const std::function<void(const Canvas&)>& paint) const;
    /// One line, shortened to fit.
    void text(const QRectF& box, Qt::Alignment alignment, const QString& line, const QFont& font = drawingFont(),
              float opacity = 1) const;
    /// A line or two on a halo, centered on a point.
    /// A `tint` is mixed with the ink, so that it can be read on any background.
    void tag(QPointF center, const QString& line, const QFont& font, std::optional<QRgb> tint = {}) const;
    static QRectF tagBox(QPointF center, const QString& line, const QFont& font);
};

struct Picture {
    QSize pixels;
    double resolution = 1;
    Theme theme;
    std::function<void(const Canvas&)> paint;
    double dotsPerInch = 96;
    QString font{};
};

enum class PictureFormat { Png, Svg, Pdf };

/// Goes by the ending. Throws UsageError.
PictureFormat pictureFormatOf(const std::string& path);

/// Transparent, and premultiplied.
QImage blankImage(QSize pixels);
QImage renderPicture(const Picture& picture);
std::string encodePicture(const Picture& picture, PictureFormat format);

/// In the small type of plots, and at most `limit`.
double widestOf(const QStringList& lines, double limit);

} // namespace driftmap
