#include "ui/draw/added.h"

#include "ui/draw/points.h"

#include <QPainter>

namespace driftmap {

namespace {

void paintCross(const Canvas& canvas, QPointF at, double reach) {
    const double arm = 0.8 * reach;
    for (const QPen& pen : {QPen(canvas.theme.halo(), 0.7 * reach), QPen(canvas.theme.ink, 0.3 * reach)}) {
        canvas.painter.setPen(pen);
        for (const double down : {arm, -arm})
            canvas.painter.drawLine(at - QPointF(arm, down), at + QPointF(arm, down));
    }
}

} // namespace

AddedPoints::AddedPoints(AddedRows added, const Layout& map)
    : rows(std::move(added)), offsets(map.select(rows.placement.hosts)) {
    std::ranges::transform(rows.placement.layout.values(), offsets.values(), offsets.values().begin(), std::minus());
}

Vector3 AddedPoints::at(std::size_t i, const Layout& map) const {
    Vector3 place = map.at(rows.placement.hosts[i]);
    std::ranges::transform(place, offsets.at(i), place.begin(), std::plus());
    return place;
}

void paintAdded(const Canvas& canvas, const Scene& scene) {
    const AddedPoints& added = *scene.look.added;
    const Projection project(scene.camera, canvas.size);
    const double reach = std::clamp(16 * std::pow(double(added.size()), -0.2), 2.0, 6.5) * scene.look.pointSize;
    const std::vector<QRgb>& colors = scene.coloring->colors;
    constexpr std::size_t mostInMotion = 2000;
    for (std::size_t i = 0; i < (scene.moving ? std::min(mostInMotion, added.size()) : added.size()); ++i) {
        const std::span<const Index> all = added.rows.placement.neighbors.of(i);
        const std::span<const Index> near = all.first(std::min<std::size_t>(all.size(), 15));
        const Index typical = std::ranges::max(near, {}, [&](Index j) {
            return std::ranges::count(near, colors[j], [&](Index other) { return colors[other]; });
        });
        const QPointF at = project.point(added.at(i, *scene.layout));
        if (!canvas.rect().contains(at))
            continue;
        if (isUnlikeAny(added.rows.placement.novelties[i])) {
            paintCross(canvas, at, reach);
            continue;
        }
        if (!scene.shows(typical))
            continue;
        canvas.painter.setPen(QPen(canvas.theme.ink, reach / 5));
        canvas.painter.setBrush(QColor(colors[typical]));
        canvas.painter.drawConvexPolygon(
            QPolygonF{at + QPointF(reach, 0), at + QPointF(0, reach), at - QPointF(reach, 0), at - QPointF(0, reach)});
    }
}

} // namespace driftmap
