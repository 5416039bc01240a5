#include "ui/draw/figure.h"

#include "ui/draw/legend.h"

namespace driftmap {

namespace {

void paintFigure(const Canvas& canvas, const Figure& figure) {
    QRectF room = canvas.rect();
    if (!figure.title.isEmpty()) {
        canvas.text({12, 8, room.width() - 24, 32}, Qt::AlignHCenter, figure.title, drawingFont(19, true));
        room.setTop(40);
    }
    const Legend legend(*figure.scenes.front().coloring, {0.4 * room.width(), room.height()});
    if (figure.legend && legend.width() > 0) {
        room.setWidth(room.width() - legend.width() - 12);
        canvas.within({room.right() + 8, room.top(), legend.width(), room.height()},
                      [&](const Canvas& part) { legend.paint(part); });
    }
    room.setWidth(room.width() / double(figure.scenes.size()));
    for (const Scene& scene : figure.scenes) {
        canvas.within(room, [&](const Canvas& part) { paintScene(part, scene); });
        room.translate(room.width(), 0);
    }
}

} // namespace

Picture Figure::picture(QSize pixels) const {
    constexpr double usualSide = 800; // in units, as on a screen
    const double resolution = std::sqrt(double(pixels.width()) * pixels.height()) / usualSide;
    return {pixels, resolution, theme, [figure = *this](const Canvas& canvas) { paintFigure(canvas, figure); }};
}

} // namespace driftmap
