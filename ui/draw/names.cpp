#include "ui/draw/names.h"

#include "ui/draw/points.h"

namespace driftmap {

namespace {

/// Tries above the point and then below it.
void tryToPlace(std::vector<Name>& placed, const QString& text, const QFont& font, QPointF at, double clearance,
                const QRectF& view) {
    for (const double side : {-1, 1}) {
        const QRectF box = Canvas::tagBox(at + QPointF(0, side * clearance), text, font);
        const auto collides = [&](const Name& other) { return other.box.adjusted(-3, -2, 3, 2).intersects(box); };
        if (view.contains(box) && std::ranges::none_of(placed, collides)) {
            placed.push_back({text, box, font});
            return;
        }
    }
}

/// Each class's name goes on its point that is nearest to the median of those in view.
void placeClassNames(std::vector<Name>& placed, const Scene& scene, const Projection& project, const QRectF& view) {
    const Coloring& coloring = *scene.coloring;
    std::map<Index, std::vector<QPointF>> members;
    for (const Index i : std::span(coloring.order).first(std::min<std::size_t>(coloring.order.size(), 10'000)))
        if (const QPointF at = project.point(scene.layout->at(i)); view.contains(at) && scene.shows(i))
            members[coloring.classes.of[i]].push_back(at);
    std::vector<Index> classes;
    for (const auto& entry : members)
        classes.push_back(entry.first);
    std::ranges::stable_sort(classes, std::greater(), [&](Index c) { return coloring.classes.counts[c]; });
    const QFont font = drawingFont(classes.size() > 30 ? 10 : 13, true);
    for (const Index c : std::span(classes).first(std::min<std::size_t>(classes.size(), 200))) {
        std::vector<QPointF>& points = members[c];
        const auto median = [&](qreal (QPointF::*along)() const) {
            std::ranges::nth_element(points, points.begin() + std::ssize(points) / 2, {}, along);
            return (points[points.size() / 2].*along)();
        };
        const QPointF middle(median(&QPointF::x), median(&QPointF::y));
        const QPointF at =
            std::ranges::min(points, {}, [&](QPointF point) { return (point - middle).manhattanLength(); });
        tryToPlace(placed, coloring.className(c), font, at, 9, view);
    }
}

} // namespace

std::vector<Name> placeNames(const Scene& scene, QSizeF size) {
    std::vector<Name> placed;
    const Projection project(scene.camera, size);
    const QRectF view({}, size);
    if (scene.look.classNames && !scene.coloring->classes.of.empty())
        placeClassNames(placed, scene, project, view);
    const auto most = placed.size() + std::size_t(size.width() * size.height() / 20'000);
    const QFont font = drawingFont(11);
    std::size_t tried = 0;
    for (const Index i : scene.coloring->ranked) {
        if (!scene.look.names || placed.size() >= most || tried >= 6 * most)
            break;
        const QPointF at = project.point(scene.layout->at(i));
        if (!view.contains(at) || !scene.shows(i) || (scene.look.selection && !scene.standsOut(i)))
            continue;
        ++tried;
        const double radius = dotRadius(scene, size) * (scene.coloring->sizes.empty() ? 1 : scene.coloring->sizes[i]);
        tryToPlace(placed, qtText(scene.data->id(scene.data->rows[i])).simplified(), font, at, radius + 7, view);
    }
    return placed;
}

} // namespace driftmap
