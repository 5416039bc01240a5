#include "ui/draw/moves.h"

#include "ui/draw/focus.h"
#include "ui/draw/points.h"

namespace driftmap {

double arrivalAt(const Snapshot& snapshot, const Movement* movement) {
    constexpr double epochsToFade = 60;
    if (!movement || snapshot.isOfEarlierData())
        return movement ? 0 : 1;
    return std::clamp((snapshot.epoch - movement->epoch) / epochsToFade, 0.0, 1.0);
}

void paintDeparted(const Canvas& canvas, const Scene& scene) {
    const Layout& departed = scene.annotations.movement->departed;
    if (scene.arrival >= 1 || departed.size() == 0)
        return;
    const Projection project(scene.camera, canvas.size * canvas.resolution);
    const auto radius = float(canvas.resolution * dotRadius(scene, canvas.size));
    const QRgb color = (unselectedColor & RGB_MASK) | QRgb(200 * (1 - scene.arrival)) << 24;
    std::vector<Dot> dots;
    for (std::size_t i = 0; i < departed.size(); ++i) {
        const Vector3 at = project(departed.at(i));
        dots.push_back({at[0], at[1], radius, color});
    }
    QImage layer = blankImage((canvas.size * canvas.resolution).toSize());
    blendDots(layer, dots);
    canvas.painter.drawImage(canvas.rect(), layer);
}

void paintMoves(const Canvas& canvas, const Scene& scene) {
    constexpr std::size_t mostArrows = 20;
    const Movement& movement = *scene.annotations.movement;
    const Projection project(scene.camera, canvas.size);
    const auto placeOf = [&](Index i) { return project.point(scene.layout->at(i)); };
    if (const std::optional<Index> focus = scene.look.focus) {
        canvas.painter.setPen(QPen(QColor(selectedColor), 1.2, Qt::DashLine));
        for (const Index lost : movement.lost.targetsOf(*focus))
            canvas.painter.drawLine(placeOf(*focus), placeOf(lost));
    }
    if (!scene.look.moves || scene.moving || scene.arrival < 1)
        return;
    std::vector<float> moved = *scene.annotations.moved;
    for (Index i = 0; i < moved.size(); ++i)
        if (!scene.shows(i) || scene.coloring->isBackdrop(i) || (scene.hasEmphasis() && !scene.standsOut(i)))
            moved[i] = 0;
    const Layout before = laidOver(*movement.before, *scene.layout);
    const double gap = dotRadius(scene, canvas.size) + 1.5;
    for (const Index i : largestMoves(before, *scene.layout, moved, mostArrows)) {
        QLineF way(project.point(before.at(i)), placeOf(i));
        way.setLength(std::max(1.0, way.length() - gap));
        paintArrow(canvas.painter, way.p1(), way.p2() - way.p1(), canvas.theme.faint(0.7F), 1.2);
    }
}

} // namespace driftmap
