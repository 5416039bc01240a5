#include "ui/draw/names.h"

#include "ui/draw/grid.h"
#include "ui/draw/overlay.h"
#include "ui/draw/points.h"

#include <cmath>
#include <map>
#include <numbers>

namespace driftmap {

namespace {

class NamePlacer {
public:
    NamePlacer(const Scene& scene, QSizeF size)
        : scene_(scene), view_({}, size), project_(scene.camera, size), radius_(dotRadius(scene, size)),
          inked_(size, 3), key_(scene.look.overlay ? fieldKeyRect(scene, size) : QRectF()) {
        const std::vector<Index>& order = scene.coloring->order;
        for (const Index i : std::span(order).first(std::min<std::size_t>(order.size(), 30'000))) {
            const QPointF at = project_.point(scene.layout->at(i));
            if (!view_.contains(at) || !scene.shows(i))
                continue;
            const int reach = int(radiusOf(i) / inked_.spacing());
            for (int y = -reach; y <= reach; ++y)
                for (int x = -reach; x <= reach; ++x)
                    inked_.add(at + QPointF(x, y) * inked_.spacing(), 1);
            if (!scene.coloring->classes.of.empty() && members_[scene.coloring->classes.of[i]].size() < 300)
                members_[scene.coloring->classes.of[i]].push_back(at);
        }
    }

    void placeClasses() {
        const Coloring& coloring = *scene_.coloring;
        std::vector<Index> classes;
        for (const auto& entry : members_)
            if (!coloring.classes.names[entry.first].empty())
                classes.push_back(entry.first);
        std::ranges::stable_sort(classes, std::greater(), [&](Index c) { return coloring.classes.counts[c]; });
        const QFont font = drawingFont(classes.size() > 30 ? 11 : 13, true);
        for (const Index c : std::span(classes).first(std::min<std::size_t>(classes.size(), 60)))
            if (const std::optional<QPointF> heart = heartOf(members_[c]))
                place({coloring.className(c), {}, font, coloring.classColors[c]}, *heart, radius_, 8, 1);
    }

    void placePoints() {
        const auto most = placed.size() + std::size_t(view_.width() * view_.height() / 14'000);
        const QFont font = drawingFont(11);
        std::size_t tried = 0;
        for (const Index i : scene_.coloring->ranked) {
            if (placed.size() >= most || tried >= 6 * most)
                break;
            const QPointF at = project_.point(scene_.layout->at(i));
            if (!view_.contains(at) || !scene_.shows(i) || (scene_.look.selection && !scene_.standsOut(i)))
                continue;
            ++tried;
            place({qtText(scene_.data->id(scene_.data->rows[i])).simplified(), {}, font}, at, radiusOf(i), 1,
                  tried <= 3 ? 1 : 0.04);
        }
    }

    std::vector<Name> placed;

private:
    double radiusOf(Index i) const {
        return radius_ * (scene_.coloring->sizes.empty() ? 1 : scene_.coloring->sizes[i]);
    }

    /// The point with the most of its class around it. A class that is strewn all over has none.
    std::optional<QPointF> heartOf(std::span<const QPointF> points) const {
        const double reach = view_.width() * view_.height() / 150;
        const auto company = [&](QPointF at) {
            double sum = 0;
            for (const QPointF& other : points)
                sum += std::max(0.0, 1 - QPointF::dotProduct(other - at, other - at) / reach);
            return sum;
        };
        const QPointF heart = std::ranges::max(points.first(std::min<std::size_t>(points.size(), 60)), {}, company);
        return company(heart) >= 0.09 * double(points.size()) ? std::optional(heart) : std::nullopt;
    }

    /// The share of a box that points are under.
    double covered(const QRectF& box) const {
        const QRect nodes = QRectF(box.topLeft() / inked_.spacing(), box.size() / inked_.spacing()).toRect() &
                            QRect(0, 0, inked_.width(), inked_.height());
        int count = 0;
        for (int y = nodes.top(); y <= nodes.bottom(); ++y)
            for (int x = nodes.left(); x <= nodes.right(); ++x)
                count += inked_(x, y) > 0 ? 1 : 0;
        return count / std::max(1.0, double(nodes.width()) * nodes.height());
    }

    /// Tries rings of places around a point, and takes the nearest that is clear. If the clear ones are far, a name
    /// there would seem to be another group's, and it goes on top of its own.
    void place(Name name, QPointF at, double clearance, int rings, double mostCovered) {
        const QRectF around = Canvas::tagBox(at, name.text, name.font);

        double least = INFINITY;
        for (int ring = 0; ring < rings; ++ring) {
            for (const auto& [x, y] : {std::pair{0, -1}, {0, 1}, {1, 0}, {-1, 0}, {1, -1}, {-1, -1}, {1, 1}, {-1, 1}}) {
                const double gap = (clearance + 9 * ring) / std::hypot(x, y);
                const QRectF box = around.translated(x * (gap + around.width() / 2), y * (gap + around.height() / 2));
                const auto collides = [&](const Name& other) {
                    return other.box.adjusted(-2, -1, 2, 1).intersects(box);
                };
                if (!view_.contains(box) || box.intersects(key_) || std::ranges::any_of(placed, collides))
                    continue;
                const double share = covered(box);
                const double hidden = std::sqrt(share);
                const double cost = hidden + 0.075 * ring + (x * y != 0 ? 0.05 : 0) +
                                    (rings > 1 && ring > 0 ? crossesOthers(at, box) : 0);
                if (share <= mostCovered && cost < least) {
                    least = cost;
                    name.box = box;
                }
            }
        }
        if (std::isfinite(least))
            placed.push_back(std::move(name));
    }

    /// A cost for a box whose nearest points are of another class than those at `at`.
    double crossesOthers(QPointF at, const QRectF& box) const {
        double nearest = INFINITY;
        const std::vector<QPointF>* owner = nullptr;
        for (const auto& [c, points] : members_) {
            for (const QPointF& point : std::span(points).first(std::min(points.size(), 1000 / members_.size() + 1))) {
                if (const double gap = (point - box.center()).manhattanLength(); gap < nearest) {
                    nearest = gap;
                    owner = &points;
                }
            }
        }
        return owner && std::ranges::find(*owner, at) != owner->end() ? 0 : 1;
    }

    const Scene& scene_;
    QRectF view_;
    Projection project_;
    double radius_;
    Grid inked_;
    QRectF key_;
    std::map<Index, std::vector<QPointF>> members_; // a sample of each class's points in view
};

} // namespace

std::vector<Name> placeNames(const Scene& scene, QSizeF size) {
    const bool classes = scene.look.classNames && !scene.coloring->classes.of.empty();
    if (scene.moving || !(classes || scene.look.names))
        return {};
    NamePlacer placer(scene, size);
    if (classes)
        placer.placeClasses();
    if (scene.look.names)
        placer.placePoints();
    return std::move(placer.placed);
}

} // namespace driftmap
