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
    const Legend legend(*figure.scenes.front().coloring, figure.scenes.front().look.hidden,
                        {0.4 * room.width(), room.height()});
    if (figure.legend && legend.width() > 0) {
        room.setWidth(room.width() - legend.width() - 12);
        canvas.within({room.right() + 8, room.top(), legend.width(), room.height()},
                      [&](const Canvas& part) { legend.paint(part); });
    }
    const std::size_t columns = figure.columns > 0 ? figure.columns : figure.scenes.size();
    room.setSize({room.width() / double(columns), room.height() / double(divideUp(figure.scenes.size(), columns))});
    for (std::size_t place = 0; place < figure.scenes.size(); ++place) {
        const std::size_t row = place / columns;
        canvas.within(room.translated(double(place % columns) * room.width(), double(row) * room.height()),
                      [&](const Canvas& part) { paintScene(part, figure.scenes[place]); });
    }
}

} // namespace

Picture Figure::picture(QSize pixels) const {
    const double usualSide = columns > 0 ? 1150 : 800; // in units, as on a screen
    const double resolution = std::sqrt(double(pixels.width()) * pixels.height()) / usualSide;
    return {pixels, resolution, theme, [figure = *this](const Canvas& canvas) { paintFigure(canvas, figure); }};
}

} // namespace driftmap
