#include "ui/draw/focus.h"

#include "ui/draw/color_bar.h"

#include <cmath>

namespace driftmap {

namespace {

double lengthOf(QPointF vector) {
    return std::hypot(vector.x(), vector.y());
}

} // namespace

void paintArrow(QPainter& painter, QPointF from, QPointF along, const QColor& color, double width) {
    const double length = lengthOf(along);
    if (!(length > 1.5))
        return;
    const QPointF back = -along / length * std::min(2.5 + 2.2 * width, 0.6 * length);
    const QPointF side(-back.y() * 0.45, back.x() * 0.45);
    const QPointF tip = from + along;
    painter.setPen(QPen(color, width, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
    painter.drawLine(from, tip);
    painter.drawPolyline(QPolygonF{tip + back + side, tip, tip + back - side});
}

void paintFocus(const Canvas& canvas, const Scene& scene) {
    const Index focus = scene.look.focus.value();
    const Projection project(scene.camera, canvas.size);
    const QPointF at = project.point(scene.layout->at(focus));
    QPainter& painter = canvas.painter;
    if (const Graph* edges = scene.edges.get(); edges && edges->edgeCount(focus) > 0) {
        const std::span weights(&edges->weights[edges->offsets[focus]], edges->edgeCount(focus));
        const float heaviest = std::ranges::max(weights);
        for (std::size_t e = 0; e < weights.size(); ++e) {
            painter.setPen(QPen(canvas.theme.faint(0.12F + 0.55F * weights[e] / heaviest), 1));
            painter.drawLine(at, project.point(scene.layout->at(edges->targets[edges->offsets[focus] + e])));
        }
    }
    painter.setBrush(Qt::NoBrush);
    painter.setPen(QPen(canvas.theme.ink, 1.2));
    for (const Index neighbor : scene.look.neighbors)
        painter.drawEllipse(project.point(scene.layout->at(neighbor)), 4.5, 4.5);
    if (scene.forces) {
        const QPointF attraction = project.direction(scene.forces->attraction.at(focus));
        const QPointF repulsion = project.direction(scene.forces->repulsion.at(focus));
        const double scale = 70 / std::max({lengthOf(attraction), lengthOf(repulsion), 1e-30});
        for (const auto& [force, color, name] : {std::tuple(attraction, attractionColor, "attraction"),
                                                 std::tuple(repulsion, repulsionColor, "repulsion")}) {
            paintArrow(painter, at, scale * force, canvas.theme.halo(), 5);
            paintArrow(painter, at, scale * force, QColor(color).lighter(canvas.theme.dark() ? 150 : 100), 2.5);
            if (!(lengthOf(force) > 0))
                continue;
            const QString text = name + (' ' + numberText(lengthOf(force)));
            QPointF center = at + force * (scale + 26 / lengthOf(force));
            if (const double half = Canvas::tagBox({}, text, drawingFont(11)).width() / 2; canvas.rect().contains(at))
                center = {std::min(std::max(center.x(), half), canvas.size.width() - half),
                          std::min(std::max(center.y(), 8.0), canvas.size.height() - 8)};
            canvas.tag(center, text, drawingFont(11));
        }
    }
    paintRing(painter, at, canvas.theme);
}

void paintLitPairs(const Canvas& canvas, const Scene& scene) {
    const Projection project(scene.camera, canvas.size);
    QList<QLineF> lines;
    QPolygonF ends;
    for (const auto& [from, to] : *scene.look.litPairs) {
        lines << QLineF(project.point(scene.layout->at(from)), project.point(scene.layout->at(to)));
        ends << lines.back().p1() << lines.back().p2();
    }
    canvas.painter.setPen(QPen(canvas.theme.faint(0.55F), 1));
    canvas.painter.drawLines(lines);
    canvas.painter.setPen(QPen(canvas.theme.ink, 3, Qt::SolidLine, Qt::RoundCap));
    canvas.painter.drawPoints(ends);
}

} // namespace driftmap
