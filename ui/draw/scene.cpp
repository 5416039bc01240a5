#include "ui/draw/scene.h"

#include "ui/draw/dots.h"
#include "ui/draw/overlay.h"

namespace driftmap {

namespace {

/// Few points are large and solid. Many are small and translucent, so that density shows.
std::vector<Dot> placeDots(const Scene& scene, QSizeF size, double resolution) {
    const auto n = static_cast<double>(scene.layout->size());
    const double side = std::sqrt(size.width() * size.height());
    const auto radius =
        float(std::pow(side / resolution / 800, 0.7) * resolution * std::clamp(30 * std::pow(n, -0.3), 0.55, 5.5));
    const auto opacity = QRgb(255 * std::clamp(1.25 - 0.145 * std::log10(n), 0.3, 0.9));
    const Projection project(scene.camera, size);
    std::vector<Dot> dots;
    dots.reserve(scene.layout->size());
    for (const Index i : scene.coloring->order) {
        const Vector3 at = project(scene.layout->at(i));
        dots.push_back({at[0], at[1], radius, (scene.coloring->colors[i] & RGB_MASK) | opacity << 24});
    }
    return dots;
}

void paintDots(const Canvas& canvas, const Scene& scene) {
    constexpr std::size_t mostShapes = 50'000; // more make a vector file slow to open
    QPainter& painter = canvas.painter;
    if (canvas.vector && scene.layout->size() <= mostShapes) {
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
    blendDots(layer, placeDots(scene, layer.size(), canvas.resolution));
    painter.drawImage(canvas.rect(), layer);
}

} // namespace

Scene sceneOf(const Run& run, const Look& look) {
    return {.layout = run.motion().positions,
            .coloring = std::make_shared<Coloring>(run.data(), run.data().labelColumn),
            .camera = Camera().framing(run.layout()),
            .look = look,
            .edges = run.model().edges,
            .forces = look.needsForces() ? std::make_shared<PointForces>(run.moment()) : nullptr};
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
        if (scene.look.focus)
            paintFocus(map, scene);
    });
}

} // namespace driftmap
