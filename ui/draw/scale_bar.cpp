#include "ui/draw/scale_bar.h"

#include "ui/draw/color_bar.h"

#include <cmath>

namespace driftmap {

double roundLength(double most) {
    const double decade = std::pow(10, std::floor(std::log10(most)));
    return decade * (most >= 5 * decade ? 5 : most >= 2 * decade ? 2 : 1);
}

void paintScaleBar(const Canvas& canvas, const Camera& camera, const QRectF& taken) {
    constexpr double margin = 10;
    constexpr double room = 130;
    const double scale = Projection(camera, canvas.size).scale();
    const double length = roundLength(std::min(room, canvas.size.width() / 4) / scale);
    if (!std::isfinite(length) || length <= 0)
        return;
    QRectF box(margin, canvas.size.height() - 28, room, 20);
    const bool right = box.intersects(taken);
    if (right)
        box.moveRight(canvas.size.width() - margin);
    if (!taken.isNull()) { // where there is a key, a field's lines run through the corner
        canvas.painter.setPen(Qt::NoPen);
        canvas.painter.setBrush(canvas.theme.halo());
        canvas.painter.drawRoundedRect(box.adjusted(-4, -2, 4, 4), 4, 4);
    }
    const double from = right ? box.right() - length * scale : box.left();
    const double to = from + length * scale;
    canvas.painter.setPen(QPen(canvas.theme.faint(0.6F), 1));
    canvas.painter.drawPolyline(
        QPolygonF{{from, box.bottom() - 4}, {from, box.bottom()}, {to, box.bottom()}, {to, box.bottom() - 4}});
    canvas.text(box.adjusted(0, 0, 0, -6), right ? Qt::AlignRight : Qt::AlignLeft,
                numberText(length) + (length == 1 ? " kernel unit" : " kernel units"), drawingFont(10), 0.6F);
}

} // namespace driftmap
