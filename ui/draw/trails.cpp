#include "ui/draw/trails.h"

#include "ui/draw/points.h"

#include <map>

namespace driftmap {

namespace {

constexpr std::size_t mostTrails = 300;
constexpr std::size_t mostNamedTrails = 12;

/// Beside the point, on the first side that is free.
void paintNameOfThing(const Canvas& canvas, QPointF at, const QString& name, QRgb color, QList<QRectF>& taken) {
    const QFont font = drawingFont(canvas.size.width() < 320 ? 10 : 12, true);
    const QRectF centered = Canvas::tagBox(at, name, font);
    for (const auto& [x, y] : {std::pair{0, -1}, {0, 1}, {1, 0}, {-1, 0}}) {
        const QRectF box = centered.translated(x * (6 + centered.width() / 2), y * (5 + centered.height() / 2));
        if (canvas.rect().contains(box) &&
            std::ranges::none_of(taken, [&box](const QRectF& other) { return other.intersects(box); })) {
            taken << box;
            return canvas.tag(box.center(), name, font, color);
        }
    }
}

} // namespace

Scene atItsTime(Scene scene) {
    const Times& times = *scene.times();
    const auto first = std::size_t(scene.time());
    if (const auto part = float(scene.time() - double(first)); part > 0) {
        const auto layout = std::make_shared<Layout>(*scene.layout);
        for (const Index i : times.points[first])
            for (int d = 0; d < layout->dimensions() && times.after[i] != noPoint; ++d)
                layout->axis(d)[i] = layout->axis(d)[times.after[i]] =
                    std::lerp(layout->axis(d)[i], layout->axis(d)[times.after[i]], part);
        scene.layout = layout;
        scene.moving = true;
    }
    if (!scene.look.selection && !scene.look.focus)
        return scene;
    std::vector<bool> followed(times.things);
    for (const Index i : scene.look.selection ? std::span(scene.look.selection->points) : std::span<const Index>())
        followed[times.thingOf[i]] = true;
    if (scene.look.focus)
        followed[times.thingOf[*scene.look.focus]] = true;
    std::vector<bool> chosen;
    for (const Index thing : times.thingOf)
        chosen.push_back(followed[thing]);
    scene.look.selection = Selection::of(std::move(chosen));
    if (std::size_t(std::ranges::count(followed, true)) <= mostNamedTrails) {
        scene.look.names = scene.look.classNames = false;
        scene.names.reset();
    }
    return scene;
}

void paintTime(const Canvas& canvas, const Scene& scene) {
    const int size = std::max(14, int(std::min(canvas.size.width(), canvas.size.height()) / 12));
    canvas.text({14, 8, canvas.size.width() - 28, 1.4 * size}, Qt::AlignLeft,
                qtText(scene.times()->names[std::size_t(std::floor(scene.time() + 0.5))]), drawingFont(size, true),
                0.3F);
}

void paintTrails(const Canvas& canvas, const Scene& scene, const Layout& places) {
    if (!scene.look.selection)
        return;
    const Times& times = *scene.times();
    std::map<Index, std::vector<Index>> rowsOfThings;
    for (const Index i : scene.look.selection->points)
        if (scene.look.shows(i, scene.coloring->classes.of) && !scene.coloring->isBackdrop(i) &&
            (rowsOfThings.size() < mostTrails || rowsOfThings.contains(times.thingOf[i])))
            rowsOfThings[times.thingOf[i]].push_back(i);
    const bool few = rowsOfThings.size() <= mostNamedTrails;
    const Projection project(scene.camera, canvas.size);
    const double radius = dotRadius(scene, canvas.size);
    std::vector<Index> heads;
    for (auto& [thing, rows] : rowsOfThings) {
        std::ranges::sort(rows, {}, [&](Index i) { return times.timeOf[i]; });
        QPolygonF trail;
        for (const Index i : rows)
            if (times.timeOf[i] <= scene.time())
                trail << project.point(places.at(i));
        const auto head = std::ranges::find_if(rows, [&](Index i) { return scene.shows(i); });
        QColor color(canvas.theme.visible(scene.coloring->colors[head == rows.end() ? rows.back() : *head]));
        color.setAlphaF(few ? 0.8F : 0.35F);
        canvas.painter.setPen(Qt::NoPen);
        canvas.painter.setBrush(color);
        for (const QPointF stop : few ? trail : QPolygonF())
            canvas.painter.drawEllipse(stop, 0.45 * radius, 0.45 * radius);
        if (head != rows.end()) {
            trail << project.point(scene.layout->at(*head));
            heads.push_back(*head);
        }
        canvas.painter.setPen(QPen(color, few ? 1.6 : 1, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
        canvas.painter.drawPolyline(trail);
    }
    QList<QRectF> taken;
    for (const Index i : few ? std::span(heads) : std::span<Index>())
        paintNameOfThing(canvas, project.point(scene.layout->at(i)),
                         qtText(scene.data->id(scene.data->rows[i])).simplified(), scene.coloring->colors[i], taken);
}

} // namespace driftmap
