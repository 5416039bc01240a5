#include "ui/draw/strays.h"

#include "engine/base/core/text.h"

namespace driftmap {

void paintStrays(const Canvas& canvas, const Scene& scene) {
    constexpr std::size_t mostMarks = 100;
    const Projection project(scene.camera, canvas.size);
    const QRectF view = canvas.rect();
    if (scene.moving || scene.draft || scene.zoom > 1.01 || view.contains(project.bounds(*scene.layout)))
        return;
    std::vector<Index> strays;
    for (Index i = 0; i < scene.layout->size(); ++i)
        if (!view.contains(project.point(scene.layout->at(i))) && scene.shows(i))
            strays.push_back(i);
    if (strays.empty() || strays.size() > 4 + scene.layout->size() / 80)
        return;

    const QRectF inner = view.adjusted(7, 7, -7, -7);
    QPointF first;
    for (const Index i : std::span(strays).first(std::min(strays.size(), mostMarks))) {
        const QPointF away = project.point(scene.layout->at(i)) - view.center();
        const QPointF at = view.center() + away / std::max(2 * std::abs(away.x()) / inner.width(),
                                                           2 * std::abs(away.y()) / inner.height());
        const QPointF along = 5 * away / std::hypot(away.x(), away.y());
        const QPointF across(-0.7 * along.y(), 0.7 * along.x());
        canvas.painter.setPen(QPen(QColor(scene.coloring->colors[i]), 1.4));
        canvas.painter.drawPolyline(QPolygonF{at + across, at + along, at - across});
        first = i == strays[0] ? at : first;
    }
    const QString text = qtText(counted(strays.size(), "point") + " outside");
    const QSizeF half = Canvas::tagBox({}, text, drawingFont(10)).size() / 2 + QSizeF(14, 14);
    canvas.tag({std::max(half.width(), std::min(first.x(), view.right() - half.width())),
                std::max(half.height(), std::min(first.y(), view.bottom() - half.height()))},
               text, drawingFont(10));
}

} // namespace driftmap
