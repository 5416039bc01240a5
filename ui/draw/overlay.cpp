#include "ui/draw/overlay.h"

#include <cmath>

namespace driftmap {

namespace {

void paintStreamlines(QPainter& painter, const ForceField& field, const QColor& color) {
    for (const QPolygonF& line : streamlines(field.x, field.y, 34)) {
        painter.setPen(QPen(color, 0.8));
        painter.drawPolyline(line);
        const QPointF at = line[line.size() / 2];
        const QPointF along = line[line.size() / 2 + 1] - at;
        const QPointF side(-along.y() * 0.42, along.x() * 0.42);
        painter.setPen(Qt::NoPen);
        painter.setBrush(color);
        painter.drawPolygon(QPolygonF{at + side, at + 1.2 * along, at - side});
    }
}

} // namespace

void paintField(const Canvas& canvas, const ForceField& field, const Look& look) {
    const Grid& grid = field.values;
    QImage heat(grid.width(), grid.height(), QImage::Format_ARGB32_Premultiplied);
    for (int y = 0; y < heat.height(); ++y) {
        auto* line = reinterpret_cast<QRgb*>(heat.scanLine(y));
        for (int x = 0; x < heat.width(); ++x)
            line[x] = qPremultiply(field.scale.color(grid(x, y)));
    }
    const QRectF place(QPointF(-0.5, -0.5) * grid.spacing(), QSizeF(heat.size()) * grid.spacing());
    if (canvas.vector) // whose viewers would show each of the grid's cells as a square
        heat = heat.scaled((2 * place.size()).toSize(), Qt::IgnoreAspectRatio, Qt::SmoothTransformation);
    QPainter& painter = canvas.painter;
    painter.save();
    painter.setOpacity(look.overlayOpacity);
    painter.setRenderHint(QPainter::SmoothPixmapTransform);
    painter.drawImage(place, heat);

    const QColor full = QColor(field.scale.color(std::max(field.scale.high, field.scale.low) * (field.well ? 0 : 1)));
    QColor stroke = canvas.theme.dark() ? full.lighter(135) : full.darker(135);
    stroke.setAlphaF(0.55F);
    if (field.flows && look.arrows)
        paintStreamlines(painter, field, stroke);
    painter.setPen(QPen(stroke, 0.8));
    painter.drawLines(field.edges);
    constexpr int levels = 10;
    for (int level = 1; field.well && level < 3 * levels; ++level)
        painter.drawLines(grid.contour(float(field.scale.low * level / levels)));
    painter.restore();
}

QRectF fieldKeyRect(const Scene& scene, QSizeF size) {
    const QSizeF key(std::min(260.0, size.width() - 16), colorBarHeight + 6);
    const Projection project(scene.camera, size);
    const auto pointsUnder = [&](const QRectF& box) {
        const auto sample = std::span(scene.coloring->order)
                                .first(scene.moving ? 0 : std::min<std::size_t>(scene.layout->size(), 2000));
        return std::ranges::count_if(sample, [&](Index i) { return box.contains(project.point(scene.layout->at(i))); });
    };
    const double right = size.width() - key.width() - 8;
    const double bottom = size.height() - key.height() - 8;
    const std::array corners{QRectF({8, bottom}, key), QRectF({right, bottom}, key), QRectF({right, 8}, key),
                             QRectF({8, 8}, key)};
    return std::ranges::min(corners, {}, pointsUnder);
}

void paintFieldKey(const Canvas& canvas, const Scene& scene, const ColorScale& scale) {
    const QRectF key = fieldKeyRect(scene, canvas.size);
    QColor backing = canvas.theme.background;
    backing.setAlphaF(0.88F * backing.alphaF());
    canvas.painter.setPen(Qt::NoPen);
    canvas.painter.setBrush(backing);
    canvas.painter.drawRoundedRect(key, 6, 6);
    canvas.within(key.adjusted(8, 3, -8, -3), [&](const Canvas& part) { paintColorBar(part, scale); });
}

} // namespace driftmap
