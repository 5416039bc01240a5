#include "ui/draw/overlay.h"

#include "ui/draw/color_scale.h"

namespace driftmap {

namespace {

void addNode(ForceField::Node& sum, const ForceField::Node& node, float share) {
    sum.weight += share * node.weight;
    sum.attraction += share * node.attraction;
    sum.repulsion += share * node.repulsion;
    sum.towardX += share * node.towardX;
    sum.towardY += share * node.towardY;
}

double lengthOf(QPointF vector) {
    return std::hypot(vector.x(), vector.y());
}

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

ColorScale overlayScale(const Scene& scene) {
    const double top = QString::number(scene.forces->strongest, 'g', 2).toDouble();
    if (scene.look.overlay == ForcePart::Attraction)
        return {Ramp::Attraction, 0, top, 0, "Attraction to a point's neighbors"};
    if (scene.look.overlay == ForcePart::Repulsion)
        return {Ramp::Repulsion, 0, top, 0, "Repulsion from all other points"};
    return {Ramp::Balance, -1, 1, 0.04, "Balance of the forces", "all attraction", "all repulsion"};
}

void paintArrows(const Canvas& canvas, const ForceField& field) {
    constexpr int step = 26;
    std::vector<QLineF> arrows; // a place, and the force there
    double longest = 0;
    for (int y = step / 2; y < canvas.size.height(); y += step) {
        for (int x = step / 2; x < canvas.size.width(); x += step) {
            if (const ForceField::Node node = field.at(QPointF(x, y)); node.weight > 0.5F) {
                arrows.emplace_back(x, y, node.towardX, node.towardY);
                longest = std::max(longest, lengthOf(arrows.back().p2()));
            }
        }
    }
    for (const QLineF& arrow : arrows) {
        // By the root of the length, so that a few strong forces do not hide the rest.
        const QPointF along = arrow.p2() * (0.9 * step / std::sqrt(longest * lengthOf(arrow.p2())));
        paintArrow(canvas.painter, arrow.p1() - along / 2, along, canvas.theme.faint(0.85F), 1.2);
    }
}

} // namespace

ForceField::ForceField(const Scene& scene, QSizeF size)
    : part_(scene.look.overlay.value()),
      spacing_(std::clamp(0.3 * std::sqrt(size.width() * size.height() / double(scene.layout->size())), 4.0, 7.0)),
      width_(int(size.width() / spacing_) + 2 * reach + 2) {
    const int height = int(size.height() / spacing_) + 2 * reach + 2;
    nodes_.resize(std::size_t(width_) * std::size_t(height));
    const Projection project(scene.camera, size);
    for (std::size_t i = 0; i < scene.layout->size(); ++i) {
        const QPointF place = project.point(scene.layout->at(i)) / spacing_ + QPointF(reach + 0.5, reach + 0.5);
        if (!(place.x() >= 0 && place.y() >= 0 && place.x() < width_ && place.y() < height))
            continue;
        const Vector3 attraction = scene.forces->attraction.at(i);
        const Vector3 repulsion = scene.forces->repulsion.at(i);
        QPointF toward;
        if (scene.look.arrows && part_ != ForcePart::Repulsion)
            toward += project.direction(attraction);
        if (scene.look.arrows && part_ != ForcePart::Attraction)
            toward += project.direction(repulsion);
        addNode(nodes_[int(place.y()) * width_ + int(place.x())],
                {1, std::sqrt(squaredLength(attraction)), std::sqrt(squaredLength(repulsion)), float(toward.x()),
                 float(toward.y())},
                1);
    }
    blur(1);
    blur(width_);
}

/// Along rows or columns. What wraps around an edge lands in the margin, which is never shown.
void ForceField::blur(int stride) {
    constexpr std::array<float, reach + 1> bell{1, 0.88F, 0.61F, 0.32F, 0.13F, 0.04F};
    std::vector<Node> blurred(nodes_.size());
    for (int from = 0; from < std::ssize(nodes_); ++from)
        for (int offset = -reach; offset <= reach && nodes_[from].weight > 0; ++offset)
            if (const int to = from + offset * stride; to >= 0 && to < std::ssize(nodes_))
                addNode(blurred[to], nodes_[from], bell[std::abs(offset)]);
    nodes_ = std::move(blurred);
}

ForceField::Node ForceField::at(QPointF point) const {
    const QPoint place = (point / spacing_).toPoint() + QPoint(reach, reach);
    const Node& sum = nodes_[place.y() * width_ + place.x()];
    Node mean;
    addNode(mean, sum, sum.weight > 0 ? 1 / sum.weight : 0);
    mean.weight = sum.weight;
    return mean;
}

double ForceField::value(const Node& node) const {
    if (part_ == ForcePart::Net)
        return (node.repulsion - node.attraction) / (node.repulsion + node.attraction);
    return part_ == ForcePart::Attraction ? node.attraction : node.repulsion;
}

void paintOverlay(const Canvas& canvas, const Scene& scene) {
    const ForceField field(scene, canvas.size);
    const ColorScale scale = overlayScale(scene);
    const double spacing = field.spacing();
    QImage heat(int(canvas.size.width() / spacing) + 2, int(canvas.size.height() / spacing) + 2,
                QImage::Format_ARGB32_Premultiplied);
    for (int y = 0; y < heat.height(); ++y) {
        auto* line = reinterpret_cast<QRgb*>(heat.scanLine(y));
        for (int x = 0; x < heat.width(); ++x) {
            const ForceField::Node node = field.at(QPointF(x, y) * spacing);
            const auto alpha = QRgb(255 * scene.look.overlayOpacity * node.weight / (node.weight + 0.4));
            line[x] = alpha == 0 ? 0 : qPremultiply((scale.color(field.value(node)) & RGB_MASK) | alpha << 24);
        }
    }
    canvas.painter.setRenderHint(QPainter::SmoothPixmapTransform);
    canvas.painter.drawImage(QRectF({-spacing / 2, -spacing / 2}, QSizeF(heat.size()) * spacing), heat);
    if (scene.look.arrows)
        paintArrows(canvas, field);

    const QRectF bar(12, canvas.size.height() - ColorScale::barHeight - 8, std::min(210.0, canvas.size.width() - 24),
                     ColorScale::barHeight);
    QColor backing = canvas.theme.background;
    backing.setAlphaF(0.8F * backing.alphaF());
    canvas.painter.fillRect(bar.adjusted(-6, -2, 6, 2), backing);
    canvas.within(bar, [&](const Canvas& part) { scale.paint(part); });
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
            if (lengthOf(force) > 0)
                canvas.tag(at + force * (scale + 26 / lengthOf(force)), name + (' ' + shortNumber(lengthOf(force))),
                           drawingFont(11));
        }
    }
    paintRing(painter, at, canvas.theme);
}

} // namespace driftmap
