#include "ui/draw/force_field.h"

#include "engine/base/core/parallel.h"
#include "engine/base/core/select.h"
#include "engine/embedding/live/field.h"
#include "ui/draw/draft.h"

#include <cmath>

namespace driftmap {

namespace {

constexpr int tileWidth = 8;
constexpr int tileHeight = int(Group::capacity) / tileWidth;

double rounded(double value) {
    return QString::number(value, 'g', 2).toDouble();
}

ForceField blankField(const Grid& grid) {
    return {.values = grid, .x = grid, .y = grid};
}

class FieldMaker {
public:
    FieldMaker(const Scene& scene, QSizeF size)
        : scene_(scene), layout_(*scene.layout), forces_(*scene.forces), project_(scene.camera, size),
          strongest_(std::max(scene.strongest, forces_.strongest)),
          field_(blankField(Grid(size, scene.moving || scene.draft ? 5 : 3))) {
        if (scene.look.focus)
            chosen_ = {*scene.look.focus};
        else if (scene.look.selection)
            for (const std::size_t place : spreadRows(scene.look.selection->points.size(), 4000))
                chosen_.push_back(scene.look.selection->points[place]);
    }

    ForceField make() {
        if (scene_.look.overlay == ForcePart::Repulsion)
            takeForces(push(probes(false)),
                       {Ramp::Repulsion, 0, rounded(2 * strongest_), strongest_ / 6, "Repulsion felt at each place"});
        else if (scene_.look.overlay == ForcePart::Net)
            scene_.look.focus ? takeWell() : takePointForces();
        else if (chosen_.empty())
            takeTension();
        else
            takeForces(attractionField(forces_, layout_, chosen_, probes(false)),
                       {Ramp::Attraction, 0, rounded(degree() / 2), degree() / 12,
                        chosen_.size() == 1 ? "Attraction to its neighbors, wherever it stood"
                                            : "Attraction to their neighbors, wherever they stood"});
        return std::move(field_);
    }

private:
    /// In tiles, with the place among the probes. The last tiles repeat the grid's edge.
    template <typename Action>
    void forEachNode(const Action& action) const {
        const Grid& grid = field_.values;
        std::size_t place = 0;
        for (int top = 0; top < grid.height(); top += tileHeight)
            for (int left = 0; left < grid.width(); left += tileWidth)
                for (int within = 0; within < tileWidth * tileHeight; ++within)
                    action(std::min(left + within % tileWidth, grid.width() - 1),
                           std::min(top + within / tileWidth, grid.height() - 1), place++);
    }

    Probes probes(bool withLoss) const {
        const Grid& grid = field_.values;
        const float depth = layout_.dimensions() == 2
                                ? 0
                                : project_(scene_.look.focus ? layout_.at(*scene_.look.focus) : layout_.centroid())[2];
        Probes all{Layout(divideUp(grid.width(), tileWidth) * divideUp(grid.height(), tileHeight) * Group::capacity,
                          layout_.dimensions()),
                   withLoss};
        forEachNode([&](int x, int y, std::size_t place) {
            all.positions.set(place, project_.position(QPointF(x, y) * grid.spacing(), depth));
        });
        return all;
    }

    /// All points, or a draft's share of them.
    std::span<const Index> sources() const {
        return std::span(scene_.coloring->order)
            .first(scene_.draft ? std::min(layout_.size(), Draft::mostPoints) : layout_.size());
    }

    FieldValues push(const Probes& at) const {
        return repulsionField(forces_, layout_, sources(), scene_.look.focus, at);
    }

    /// The mean weight of a chosen point's edges.
    double degree() const {
        double sum = 0;
        for (const Index i : chosen_)
            sum += forces_.model->degrees[i];
        return forces_.pull * sum / double(chosen_.size());
    }

    void takeForces(const FieldValues& found, const ColorScale& scale) {
        field_.scale = scale;
        field_.flows = true;
        forEachNode([&](int x, int y, std::size_t place) {
            const QPointF along = project_.direction(found.force.at(place));
            field_.values(x, y) = std::sqrt(squaredLength(found.force.at(place)));
            field_.x(x, y) = float(along.x());
            field_.y(x, y) = float(along.y());
        });
    }

    void takeWell() {
        const Probes at = probes(true);
        const FieldValues pushed = push(at);
        const FieldValues pulled = attractionField(forces_, layout_, chosen_, at);
        forEachNode(
            [&](int x, int y, std::size_t place) { field_.values(x, y) = pushed.loss[place] + pulled.loss[place]; });
        const auto [least, most] = std::ranges::minmax(field_.values.values());
        for (float& value : field_.values.values())
            value -= least;
        // Under the Cauchy kernel the loss grows with the logarithm of the distance, so one scale suits every map.
        const bool slow =
            forces_.model->objective.kernel() == Kernel::Cauchy && forces_.model->objective.attraction.exponent == 0;
        field_.scale = {Ramp::Both, rounded(slow ? 2.5 * degree() : most - least), 0,
                        0,          "The point's loss, wherever it stood",         {},
                        "least"};
        field_.well = true;
    }

    /// Means over the points nearby, which fade where there are few.
    void takePointForces() {
        Grid weights = field_.values;
        for (const Index i : sources()) {
            const QPointF at = project_.point(layout_.at(i));
            const Vector3 a = forces_.attraction.at(i);
            const Vector3 r = forces_.repulsion.at(i);
            const Vector3 net{a[0] + r[0], a[1] + r[1], a[2] + r[2]};
            const float length = std::sqrt(squaredLength(net));
            weights.add(at, 1);
            field_.values.add(
                at, scene_.atRest ? (std::sqrt(squaredLength(a)) + std::sqrt(squaredLength(r)) - length) / 2 : length);
            field_.x.add(at, float(project_.direction(net).x()));
            field_.y.add(at, float(project_.direction(net).y()));
        }
        const int passes = int(200 / std::pow(weights.spacing(), 2));
        for (Grid* grid : {&weights, &field_.values, &field_.x, &field_.y})
            grid->blur(passes);
        const float few = 0.15F / float(passes);
        for (std::size_t node = 0; node < weights.values().size(); ++node) {
            field_.values.values()[node] /= weights.values()[node] + few;
            if (weights.values()[node] < few / 4)
                field_.x.values()[node] = field_.y.values()[node] = 0;
        }
        field_.flows = !scene_.atRest;
        field_.scale = {Ramp::Both, 0, rounded(scene_.atRest ? strongest_ : strongest_ / 2),
                        scene_.atRest ? 0 : strongest_ / 40,
                        scene_.atRest ? "Strain, where strong forces cancel" : "Net force on the points"};
    }

    /// Each edge leaves its pull all along its way.
    void takeTension() {
        constexpr std::size_t mostEdges = 150'000;
        constexpr std::size_t mostDrawn = 120;
        const Graph& edges = *forces_.model->edges;
        std::vector<QLineF> lines;
        std::vector<float> squares;
        std::vector<float> weights;
        for (const Index i : sources().first(
                 std::clamp<std::size_t>(2 * mostEdges * edges.size() / edges.targets.size(), 1, sources().size()))) {
            for (std::size_t e = edges.offsets[i]; e < edges.offsets[i + 1]; ++e) {
                if (const Index j = edges.targets[e]; j > i) {
                    lines.emplace_back(project_.point(layout_.at(i)), project_.point(layout_.at(j)));
                    squares.push_back(squaredDistance(layout_.at(i), layout_.at(j)));
                    weights.push_back(edges.weights[e]);
                }
            }
        }
        std::vector<float> unused(lines.size());
        std::vector<float> strengths(lines.size());
        evaluatePairs(forces_.model->objective.attraction, squares, unused.data(), strengths.data());
        Grid& grid = field_.values;
        std::vector<std::uint64_t> stretches;
        for (Index e = 0; e < lines.size(); ++e) {
            const double cells = std::max(1.0, (lines[e].p2() - lines[e].p1()).manhattanLength() / grid.spacing());
            const int steps = int(std::min(cells, 300.0));
            const auto pull = float(weights[e] * strengths[e] * std::sqrt(squares[e]) * cells / steps);
            for (int step = 0; step < steps; ++step)
                grid.add(lines[e].pointAt((step + 0.5) / steps), pull);
            stretches.push_back(keyOf(-weights[e] * std::sqrt(squares[e]), e));
        }
        const std::size_t drawn = std::min(mostDrawn, stretches.size() / 20);
        if (drawn > 0)
            selectSmallest(stretches, drawn);
        for (const std::uint64_t key : std::span(stretches).first(drawn))
            field_.edges << lines[Index(key)];
        grid.blur(int(80 / std::pow(grid.spacing(), 2)));
        const float mean =
            std::reduce(grid.values().begin(), grid.values().end(), 1e-20F) / float(grid.values().size());
        for (float& value : grid.values())
            value /= mean;
        field_.scale = {Ramp::Attraction, 0, 30, 0.15, "Attraction to neighbors, over its mean"};
    }

    const Scene& scene_;
    const Layout& layout_;
    const PointForces& forces_;
    Projection project_;
    double strongest_;
    std::vector<Index> chosen_;
    ForceField field_;
};

} // namespace

ForceField forceFieldOf(const Scene& scene, QSizeF size) {
    ForceField field = FieldMaker(scene, size).make();
    if (!scene.isInked()) // so that no point is lost in a field of its own hue
        field.scale.ramp = Ramp::Gray;
    return field;
}

} // namespace driftmap
