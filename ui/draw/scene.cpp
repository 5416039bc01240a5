#include "ui/draw/scene.h"

#include "ui/draw/added.h"
#include "ui/draw/edges.h"
#include "ui/draw/errors.h"
#include "ui/draw/focus.h"
#include "ui/draw/legend.h"
#include "ui/draw/moves.h"
#include "ui/draw/names.h"
#include "ui/draw/overlay.h"
#include "ui/draw/points.h"
#include "ui/draw/scale_bar.h"
#include "ui/draw/strays.h"
#include "ui/draw/thumbnails.h"
#include "ui/draw/trails.h"

namespace driftmap {

namespace {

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
        for (const Dot& dot : placeDots(scene, canvas.size, 1, canvas.theme)) {
            if (qAlpha(dot.color) == 0 || !canvas.rect().contains(dot.x, dot.y))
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
    blendDots(layer, placeDots(scene, layer.size(), canvas.resolution, canvas.theme));
    painter.drawImage(canvas.rect(), layer);
}

} // namespace

Scene sceneOf(const std::shared_ptr<const Dataset>& data, const std::shared_ptr<const Layout>& layout,
              const Annotations& annotations) {
    const ValueRegistry registry(*data, annotations);
    const auto coloring = std::make_shared<Coloring>(*data, registry.values(registry.usualKey()));
    return {.layout = layout,
            .coloring = coloring,
            .camera = Camera::facing(*layout),
            .data = data,
            .annotations = annotations};
}

Scene sceneOf(const std::shared_ptr<const Dataset>& data, const Run& run, const Look& look,
              const Annotations& annotations) {
    Scene scene = sceneOf(data, run.optimizerState().positions(), annotations);
    scene.look = look;
    scene.atRest = run.finished();
    scene.edges = run.model().edges;
    scene.forces = look.needsForces() ? std::make_shared<PointForces>(run.snapshot()) : nullptr;
    return scene;
}

std::shared_ptr<const Layout> between(const Layout& from, const Layout& to, double part) {
    const auto share = static_cast<float>(part);
    auto layout = std::make_shared<Layout>(Layout::unfilled(to.size(), to.dimensions()));
    for (int d = 0; d < to.dimensions(); ++d)
        for (std::size_t i = 0; i < to.size(); ++i)
            layout->axis(d)[i] = (d < from.dimensions() ? (1 - share) * from.axis(d)[i] : 0) + share * to.axis(d)[i];
    return layout;
}

float Scene::presenceOf(Index i) const {
    if (const Times* const own = times()) {
        const double ahead = time() - own->timeOf[i];
        if (std::abs(ahead) >= 1 || (ahead >= 0 ? own->after : own->before)[i] == noPoint)
            return float(std::max(0.0, 1 - std::abs(ahead)));
        return ahead >= -0.5 && ahead < 0.5 ? 1 : 0; // a thing on its way is its row of the nearer time
    }
    return annotations.movement && annotations.movement->isNew[i] ? float(arrival) : 1;
}

Scene Scene::morphed() const {
    Scene scene = *this;
    if (other && morph > 0) {
        scene.layout = between(*layout, laidOver(*other, *layout), morph);
        scene.forces.reset();
        scene.annotations.errors.reset();
    }
    scene.other.reset();
    return scene;
}

void paintRing(QPainter& painter, QPointF at, const Theme& theme) {
    painter.setBrush(Qt::NoBrush);
    for (const QPen& pen : {QPen(theme.halo(), 4), QPen(theme.ink, 1.8)}) {
        painter.setPen(pen);
        painter.drawEllipse(at, 6.5, 6.5);
    }
}

void paintScene(const Canvas& canvas, const Scene& given) {
    const std::optional<Scene> timed = given.times() ? std::optional(atItsTime(given)) : std::nullopt;
    const Scene& scene = timed ? *timed : given;
    if (!scene.caption.title.isEmpty())
        scene.caption.paint(canvas);
    if (scene.keyHeight > 0 && !scene.repeatsKey) {
        const Legend key(*scene.coloring, {}, scene.look.hidden, {canvas.size.width() - 12, scene.keyHeight},
                         Legend::Below);
        canvas.within({QPointF((canvas.size.width() - key.size().width()) / 2, canvas.size.height() - scene.keyHeight),
                       key.size()},
                      [&](const Canvas& part) { key.paint(part); });
    }
    canvas.within(scene.mapRect(canvas.size), [&](const Canvas& map) {
        const auto field =
            scene.look.overlay && scene.forces ? std::optional(forceFieldOf(scene, map.size)) : std::nullopt;
        if (field)
            paintField(map, *field, scene.look);
        if (timed && scene.caption.title.isEmpty())
            paintTime(map, scene);
        if (scene.annotations.movement)
            paintDeparted(map, scene);
        paintDots(map, scene);
        if (timed)
            paintTrails(map, scene, *given.layout);
        const std::vector<Name> names = scene.names ? *scene.names : placeNames(scene, map.size);
        if (scene.thumbnails && scene.look.thumbnails && !scene.moving)
            paintThumbnails(map, scene, names);
        if (scene.look.added)
            paintAdded(map, scene);
        if (scene.look.litPairs)
            paintLitPairs(map, scene);
        if (scene.look.errors && scene.annotations.errors)
            paintErrors(map, scene, *scene.annotations.errors);
        if (scene.annotations.movement)
            paintMoves(map, scene);
        paintStrays(map, scene);
        paintNames(map, names);
        if (field)
            paintFieldKey(map, scene, field->scale);
        if (scene.scaleBar && scene.look.scaleBar)
            paintScaleBar(map, scene.camera, field ? fieldKeyRect(scene, map.size) : QRectF());
        if (scene.look.focus && !timed)
            paintFocus(map, scene);
    });
}

} // namespace driftmap
