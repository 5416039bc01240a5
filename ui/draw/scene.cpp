#include "ui/draw/scene.h"

#include "ui/draw/dots.h"
#include "ui/draw/edges.h"
#include "ui/draw/names.h"
#include "ui/draw/overlay.h"

namespace driftmap {

namespace {

/// Few points are large and solid. Many are small and translucent, so that density shows.
std::vector<Dot> placeDots(const Scene& scene, QSizeF size, double resolution) {
    const auto n = static_cast<double>(scene.layout->size());
    const auto radius = float(resolution * dotRadius(scene, size / resolution));
    const std::vector<float>& sizes = scene.coloring->sizes;
    const auto opacity = QRgb(255 * std::clamp(1.25 - 0.145 * std::log10(n), 0.3, 0.9));
    const Projection project(scene.camera, size);
    std::vector<Dot> dots;
    dots.reserve(scene.layout->size());
    for (const Index i : scene.coloring->order) {
        const Vector3 at = project(scene.layout->at(i));
        dots.push_back({at[0], at[1], sizes.empty() ? radius : radius * sizes[i],
                        (scene.coloring->colors[i] & RGB_MASK) | opacity << 24});
    }
    return dots;
}

void paintDots(const Canvas& canvas, const Scene& scene) {
    constexpr std::size_t mostShapes = 50'000; // more make a vector file slow to open
    QPainter& painter = canvas.painter;
    const bool edged = scene.look.edges && scene.edges;
    if (canvas.vector && scene.layout->size() + (edged ? scene.edges->targets.size() / 2 : 0) <= mostShapes) {
        if (edged) {
            forEachEdge(scene, canvas.size, canvas.theme, [&](QPointF from, QPointF to, QRgb color) {
                painter.setPen(QPen(QColor::fromRgba(color), 1));
                painter.drawLine(from, to);
            });
        }
        painter.setPen(Qt::NoPen);
        for (const Dot& dot : placeDots(scene, canvas.size, 1)) {
            if (!canvas.rect().contains(dot.x, dot.y))
                continue;
            painter.setBrush(QColor::fromRgba(dot.color));
            painter.drawEllipse(QPointF(dot.x, dot.y), dot.radius, dot.radius);
        }
        return;
    }
    QImage layer = blankImage((canvas.size * canvas.resolution).toSize());
    if (edged) {
        const int strands = std::max(1, qRound(canvas.resolution)); // hairlines side by side, to be one unit wide
        forEachEdge(scene, layer.size(), canvas.theme, [&](QPointF from, QPointF to, QRgb color) {
            const QPointF across =
                std::abs(to.y() - from.y()) > std::abs(to.x() - from.x()) ? QPointF(1, 0) : QPointF(0, 1);
            for (int strand = 0; strand < strands; ++strand) {
                const QPointF shift = across * (strand - (strands - 1) / 2.0);
                blendLine(layer, from + shift, to + shift, color);
            }
        });
    }
    blendDots(layer, placeDots(scene, layer.size(), canvas.resolution));
    painter.drawImage(canvas.rect(), layer);
}

} // namespace

Scene sceneOf(const Run& run, const Look& look) {
    return {.layout = run.motion().positions,
            .coloring = std::make_shared<Coloring>(run.data(), run.data().labelColumn),
            .camera = Camera().framing(run.layout()),
            .look = look,
            .data = run.stages().data(),
            .edges = run.model().edges,
            .forces = look.needsForces() ? std::make_shared<PointForces>(run.moment()) : nullptr};
}

double dotRadius(const Scene& scene, QSizeF size) {
    const double side = std::sqrt(size.width() * size.height());
    return std::pow(side / 800, 0.7) * std::clamp(30 * std::pow(double(scene.layout->size()), -0.3), 0.55, 5.5);
}

void paintRing(QPainter& painter, QPointF at, const Theme& theme) {
    painter.setBrush(Qt::NoBrush);
    for (const QPen& pen : {QPen(theme.halo(), 4), QPen(theme.ink, 1.8)}) {
        painter.setPen(pen);
        painter.drawEllipse(at, 6.5, 6.5);
    }
}

void paintScene(const Canvas& canvas, const Scene& scene) {
    if (!scene.caption.title.isEmpty())
        scene.caption.paint(canvas);
    canvas.within(scene.mapRect(canvas.size), [&](const Canvas& map) {
        paintDots(map, scene);
        if (scene.look.overlay && scene.forces)
            paintOverlay(map, scene);
        for (const Name& name : placeNames(scene, map.size))
            map.tag(name.box.center(), name.text, name.font);
        if (scene.look.focus)
            paintFocus(map, scene);
    });
}

} // namespace driftmap
