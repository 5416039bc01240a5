#include "ui/draw/names.h"

#include "ui/draw/overlay.h"
#include "ui/draw/points.h"
#include "ui/draw/territories.h"

#include <numbers>

namespace driftmap {
namespace {

constexpr std::size_t mostGroupNames = 20;
constexpr double areaForGroupName = 7000;
/// From here on finer clusters are named.
constexpr double zoomForFinerNames = 1.7;

/// In two lines of like length if it is long.
QString wrappedName(QString text, const QFont& font) {
    constexpr double widestLine = 105;
    const QFontMetricsF metrics(font);
    text = metrics.elidedText(text, Qt::ElideRight, 2.6 * widestLine);
    const qsizetype middle = text.size() / 2;
    const qsizetype before = text.lastIndexOf(' ', middle);
    const qsizetype after = text.indexOf(' ', middle);
    const qsizetype space = after < 0 || middle - before <= after - middle ? before : after;
    if (metrics.horizontalAdvance(text) > widestLine && space > 4)
        text[space] = '\n';
    return text;
}

QPointF nearestOnBox(const QRectF& box, QPointF place) {
    return {std::clamp(place.x(), box.left(), box.right()), std::clamp(place.y(), box.top(), box.bottom())};
}

/// Or comes so near that it would seem to belong to it.
bool crossesBox(const QLineF& line, QRectF box) {
    box.adjust(-4, -3, 4, 3);
    return box.contains(line.p2()) ||
           line.intersects({box.topLeft(), box.bottomRight()}) == QLineF::BoundedIntersection ||
           line.intersects({box.topRight(), box.bottomLeft()}) == QLineF::BoundedIntersection;
}

class NamePlacer {
public:
    NamePlacer(const Scene& scene, QSizeF size)
        : scene_(scene), view_({}, size), project_(scene.camera, size), radius_(dotRadius(scene, size)),
          key_(scene.look.overlay ? fieldKeyRect(scene, size) : QRectF()) {
        const std::vector<Index>& order = scene.coloring->order;
        for (const Index i :
             std::span(order).first(std::min<std::size_t>(order.size(), scene.draft ? 30'000 : 300'000))) {
            if (inView_.size() == (scene.draft ? 5000 : 20'000))
                break;
            ++scanned_;
            if (scene.shows(i) && !scene.coloring->isBackdrop(i) && view_.contains(placeOf(i)))
                inView_.push_back(i);
        }
    }

    void placeClasses() {
        const Coloring& coloring = *scene_.coloring;
        constexpr Index unselected = ~Index{0}; // gray points are in the way of a name, and get none
        const Territories territories = territoriesBy([&](Index i) {
            return !scene_.hasEmphasis() || scene_.standsOut(i) ? coloring.classes.of[i] : unselected;
        });
        std::vector<Index> classes = territories.groups();
        std::erase(classes, unselected);
        std::stable_partition(classes.begin(), classes.end(),
                              [&](Index c) { return coloring.nameOffsets.contains(c); });
        for (const Index c : classes) {
            const Name name{qtText(coloring.nameOnMap(c)),
                            {},
                            drawingFont(view_.width() < 320   ? 10
                                        : classes.size() > 12 ? 11
                                                              : 12),
                            coloring.classColors[c],
                            c};
            const auto dragged = coloring.nameOffsets.find(c);
            if (!coloring.classes.names[c].empty() && coloring.classes.counts[c] > 1 &&
                !areStrays(territories.sizeOf(c), coloring.classes.counts[c]))
                placeGroup(name, territories, c,
                           dragged == coloring.nameOffsets.end()
                               ? std::nullopt
                               : std::optional(QPointF(dragged->second[0], dragged->second[1])));
        }
    }

    void placeFiner() {
        const NamedClusters& finer = *scene_.coloring->finer;
        const Territories territories = territoriesBy([&](Index i) { return finer.of(i); });
        QFont font = drawingFont(11);
        font.setItalic(true);
        for (const Index c : territories.groups()) {
            const QString text = qtText(finer.names[c]).simplified();
            const auto repeats = [&](const Name& other) { return other.text.simplified() == text; };
            if (!text.isEmpty() && !areStrays(territories.sizeOf(c), SIZE_MAX) && std::ranges::none_of(placed, repeats))
                placeGroup({text, {}, font}, territories, c, {});
        }
    }

    void placePoints() {
        const Territories territories = territoriesBy([](Index) { return Index{0}; });
        const auto most = placed.size() + std::size_t(view_.width() * view_.height() / 14'000);
        std::size_t tried = 0;
        for (const Index i : scene_.coloring->ranked) {
            if (placed.size() >= most || tried >= 6 * most)
                break;
            if (view_.contains(placeOf(i)) && scene_.shows(i) && !scene_.coloring->isBackdrop(i) &&
                (!scene_.look.selection || scene_.standsOut(i)))
                placePoint(i, territories, ++tried <= 3 ? 1 : 0.04);
        }
    }

    std::vector<Name> placed;

private:
    QPointF placeOf(Index i) const { return project_.point(scene_.layout->at(i)); }
    double radiusOf(Index i) const {
        return radius_ * (scene_.coloring->sizes.empty() ? 1 : scene_.coloring->sizes[i]);
    }

    Territories territoriesBy(const std::function<Index(Index)>& groupOf) const {
        std::vector<Territories::Member> members(inView_.size());
        std::ranges::transform(inView_, members.begin(), [&](Index i) {
            return Territories::Member{placeOf(i), groupOf(i), radiusOf(i)};
        });
        return {std::move(members), view_.size()};
    }

    /// They are little of the view, and little of their group.
    bool areStrays(std::size_t inView, std::size_t inGroup) const {
        const double shareOfGroup = double(inView) / double(scanned_) * double(scene_.layout->size()) / double(inGroup);
        return scene_.zoom > 1.01 && 50 * inView < inView_.size() && shareOfGroup < 0.5;
    }

    bool isFree(const QRectF& box) const {
        return view_.contains(box) && !box.intersects(key_) && std::ranges::none_of(placed, [&](const Name& other) {
                   return other.box.adjusted(-3, -2, 3, 2).intersects(box) ||
                          (other.leader && crossesBox(*other.leader, box));
               });
    }

    /// Of a name's box. It is infinite where the name would hide other groups, or its leader cross something.
    double costOf(Name& name, const Territories& territories, Index group) const {
        const Territories::Survey survey = territories.survey(name.box, group);
        const double distance =
            QLineF(name.anchor, name.box.center()).length() / std::sqrt(view_.width() * view_.height());
        name.leader.reset();
        if (survey.nearestToOwn > 0.7 && survey.gap < 7 && survey.othersCovered < 0.2 * survey.ownCovered + 0.02)
            return 6 * distance + 4 * survey.shareOfGroup + 0.25 * survey.ownCovered + 1.5 * (1 - survey.nearestToOwn);
        if (name.box.contains(name.anchor) &&
            survey.nearestToOwn > 0.35) // a group amid others, and smaller than its name
            return 1.3 + 12 * distance + 1.5 * (1 - survey.nearestToOwn);
        if (survey.ownCovered + survey.othersCovered > 0.03)
            return INFINITY;
        const QLineF leader = name.leader.emplace(leaderOf(name, territories, group));
        const auto crosses = [&](const Name& other) {
            return crossesBox(leader, other.box) ||
                   (other.leader && leader.intersects(*other.leader) == QLineF::BoundedIntersection);
        };
        if (leader.length() < 7 || std::ranges::any_of(placed, crosses))
            return INFINITY;
        const double othersNearby = territories.survey(name.box.adjusted(-8, -8, 8, 8), group).othersCovered;
        return 0.9 + 6 * distance + 12 * othersNearby + territories.lengthOverOthers(leader, group) / 40;
    }

    static QLineF leaderOf(const Name& name, const Territories& territories, Index group) {
        const QPointF start = nearestOnBox(name.box, name.anchor);
        return {start, territories.firstCovered(start, name.anchor, group)};
    }

    /// Tries rings of places around the group's heart, and takes the cheapest.
    void placeGroup(Name name, const Territories& territories, Index group, std::optional<QPointF> dragged) {
        constexpr int directions = 16;
        if (placed.size() >=
                std::min(mostGroupNames, std::size_t(view_.width() * view_.height() / areaForGroupName) + 2) ||
            ++groupsTried_ > 4 * mostGroupNames)
            return;
        const std::optional<QPointF> heart = territories.heartOf(group, dragged.has_value());
        if (!heart)
            return;
        name.text = wrappedName(name.text, name.font);
        if (scene_.moving)
            return placeRiding(std::move(name), territories.crowdAround(*heart, group), dragged);
        name.anchor = *heart;
        const QRectF centered = Canvas::tagBox(name.anchor, name.text, name.font);
        std::vector<std::pair<double, Name>> options;
        if (dragged && isFree(name.box = centered.translated(*dragged * mapRadiusIn(scene_, view_.size())))) {
            const bool isHome =
                territories.groupNearest(name.box.center()) == group && territories.survey(name.box, group).gap < 12;
            name.leader = isHome ? std::nullopt : std::optional(leaderOf(name, territories, group));
            return keep(std::move(name), territories);
        }
        const double longest = 0.22 * std::sqrt(view_.width() * view_.height());
        for (int ring = 0; ring <= 12; ++ring) {
            for (int turn = 0; turn < (ring == 0 ? 1 : directions); ++turn) {
                const double angle = 2 * std::numbers::pi * turn / directions;
                const double share = std::min(1.0, ring / 3.0); // of the box's own size
                const double away = longest * std::pow(ring / 12.0, 1.6);
                name.box = centered.translated(std::cos(angle) * (away + share * centered.width() / 2),
                                               std::sin(angle) * (away + share * centered.height() / 2));
                if (const double cost = isFree(name.box) ? costOf(name, territories, group) : INFINITY;
                    std::isfinite(cost))
                    options.emplace_back(cost, name);
            }
        }
        std::ranges::stable_sort(options, {}, &std::pair<double, Name>::first);
        for (const auto& [cost, option] : options)
            if (territories.groupNearest(option.leader ? option.leader->p2() : option.box.center()) == group)
                return keep(option, territories);
    }

    /// On a wide crowd, and above a small one.
    void placeRiding(Name name, std::pair<QPointF, double> crowd, std::optional<QPointF> dragged) {
        const auto [middle, spread] = crowd;
        name.anchor = middle;
        name.box = Canvas::tagBox(middle, name.text, name.font);
        const double clear = 1.5 * spread + radius_ + name.box.height() / 2;
        name.box.translate(dragged ? *dragged * mapRadiusIn(scene_, view_.size())
                                   : QPointF(0, -std::clamp(2 * (36 - spread), 0.0, clear)));
        name.onPlate = true;
        if (isFree(name.box))
            placed.push_back(std::move(name));
    }

    void keep(Name name, const Territories& territories) {
        constexpr double mostCoveredWithoutPlate = 0.12;
        const Territories::Survey under = territories.survey(name.box, 0);
        name.onPlate = under.ownCovered + under.othersCovered > mostCoveredWithoutPlate;
        placed.push_back(std::move(name));
    }

    void placePoint(Index i, const Territories& territories, double mostCovered) {
        Name name{qtText(scene_.data->id(scene_.data->rows[i])).simplified(), {}, drawingFont(11)};
        const QRectF centered = Canvas::tagBox(placeOf(i), name.text, name.font);
        double least = INFINITY;
        for (const auto& [x, y] : {std::pair{0, -1}, {0, 1}, {1, 0}, {-1, 0}, {1, -1}, {-1, -1}, {1, 1}, {-1, 1}}) {
            const double gap = radiusOf(i) / std::hypot(x, y);
            const QRectF box = centered.translated(x * (gap + centered.width() / 2), y * (gap + centered.height() / 2));
            const double covered =
                isFree(box) ? territories.survey(box.adjusted(3, 3, -3, -3), 0).ownCovered : INFINITY;
            if (const double cost = std::sqrt(covered) + (x * y != 0 ? 0.05 : 0);
                (scene_.moving || covered <= mostCovered) && cost < least) {
                least = cost;
                name.box = box;
            }
            if (scene_.moving) // it keeps to the first side
                break;
        }
        if (std::isfinite(least))
            keep(std::move(name), territories);
    }

    const Scene& scene_;
    QRectF view_;
    Projection project_;
    double radius_;
    QRectF key_;
    std::vector<Index> inView_; // among the first `scanned_` in the order of drawing
    std::size_t scanned_ = 0;
    std::size_t groupsTried_ = 0;
};

} // namespace

std::vector<Name> placeNames(const Scene& scene, QSizeF size) {
    const bool classes = scene.look.classNames && !scene.coloring->classes.of.empty();
    constexpr double lowestNamedPanel = 100; // names would bury a lower one, which has its key to go by
    if (!(classes || scene.look.names) || (scene.keyHeight > 0 && size.height() < lowestNamedPanel))
        return {};
    NamePlacer placer(scene, size);
    if (classes)
        placer.placeClasses();
    if (classes && scene.coloring->finer && scene.zoom >= zoomForFinerNames)
        placer.placeFiner();
    if (scene.look.names)
        placer.placePoints();
    return std::move(placer.placed);
}

void paintNames(const Canvas& canvas, const std::vector<Name>& names) {
    for (const Name& name : names) {
        canvas.painter.setPen(QPen(canvas.theme.faint(0.6F), 0.7));
        if (name.leader)
            canvas.painter.drawLine(*name.leader);
        if (name.onPlate) {
            canvas.painter.setPen(Qt::NoPen);
            canvas.painter.setBrush(canvas.theme.halo());
            canvas.painter.drawRoundedRect(name.box, 4, 4);
        }
        canvas.tag(name.box.center(), name.text, name.font, name.color);
    }
}

double mapRadiusIn(const Scene& scene, QSizeF size) {
    const std::vector<Index>& order = scene.coloring->order;
    return scene.layout->select(std::span(order).first(std::min<std::size_t>(order.size(), 1000))).radius() *
           Projection(scene.camera, size).scale();
}

} // namespace driftmap
