#include "ui/draw/gradient_plot.h"

#include "engine/base/core/statistics.h"
#include "engine/embedding/settings/presets.h"
#include "ui/draw/color_bar.h"

#include <QPainterPath>

namespace driftmap {

namespace {

/// Places one panel's distances in its box.
struct Axes {
    const GradientPanel& panel;
    bool logarithmic;
    QRectF box{};

    static constexpr int lowestPower = -2;
    static constexpr int highestPower = 2;
    static constexpr int cells = 160;

    double x(double distance) const { return box.left() + box.width() * distance / panel.widestInData; }
    double y(double distance) const {
        const double share = logarithmic ? (std::log10(distance) - lowestPower) / (highestPower - lowestPower)
                                         : distance / panel.widestInMap;
        return box.bottom() - box.height() * std::clamp(share, -1.0, 2.0);
    }
    float distanceAt(double share) const {
        return float(logarithmic ? std::pow(10, std::lerp(lowestPower, highestPower, share))
                                 : share * panel.widestInMap);
    }

    /// Of the image's rows, from the top.
    std::vector<float> mapDistances() const {
        std::vector<float> distances(cells);
        for (int row = 0; row < cells; ++row)
            distances[row] = distanceAt(1 - (row + 0.5) / cells);
        return distances;
    }
};

/// A round step that cuts a range into a few parts.
double roundStep(double range) {
    const double decade = std::pow(10, std::floor(std::log10(range / 3)));
    return decade * (range / decade > 15 ? 5 : range / decade > 6 ? 2 : 1);
}

constexpr double plotKeyHeight = 15;

double stripWidthOf(const GradientPanel& panel) {
    return panel.strangers.empty() ? 0 : 16;
}

QRectF boxOf(const GradientPanel& panel, QSizeF cell, bool titled) {
    return QRectF({}, cell).adjusted(44, titled ? 26 : 8, panel.strangers.empty() ? -12 : -stripWidthOf(panel) - 18,
                                     -34);
}

double panelsHeight(QSizeF size) {
    return size.height() - colorBarHeight - plotKeyHeight - 4;
}

ColorScale scaleOf(const GradientPlot& plot, const Theme& theme) {
    std::vector<float> sizes;
    for (const GradientPanel& panel : plot.panels)
        for (const OnePair::Gradients& slice : panel.pair.gradientsAt(Axes{panel, plot.logarithmic}.mapDistances()))
            sizes.push_back(std::max(std::abs(plot.value(slice, 0)), std::abs(plot.value(slice, panel.pair.heaviest))));
    const double top = numberText(quantile(sizes, 0.85)).toDouble();
    return {theme.dark() ? Ramp::DarkBalance : Ramp::Balance,
            -top,
            top,
            plot.logarithmic ? top / 3000 : 0,
            "Force on one pair",
            "attraction",
            "repulsion",
            true};
}

void paintAxes(const Canvas& canvas, const Axes& axes) {
    const QFont font = drawingFont(11);
    const QRectF& box = axes.box;
    QPainter& painter = canvas.painter;
    for (int tick = 0; tick * roundStep(axes.panel.widestInData) <= axes.panel.widestInData; ++tick) {
        const double distance = tick * roundStep(axes.panel.widestInData);
        canvas.text({axes.x(distance) - 20, box.bottom() + 3, 40, 13}, Qt::AlignHCenter, numberText(distance), font,
                    0.75F);
        painter.drawLine(QPointF(axes.x(distance), box.bottom()), QPointF(axes.x(distance), box.bottom() + 3));
    }
    for (int tick = 0;; ++tick) {
        const double distance =
            axes.logarithmic ? std::pow(10, Axes::lowestPower + tick) : tick * roundStep(axes.panel.widestInMap);
        if (axes.y(distance) < box.top() - 0.5)
            break;
        canvas.text({box.left() - 33, axes.y(distance) - 7, 28, 14}, Qt::AlignRight, numberText(distance), font, 0.75F);
        painter.drawLine(QPointF(box.left() - 3, axes.y(distance)), QPointF(box.left(), axes.y(distance)));
    }
    canvas.text({8, box.bottom() + 17, canvas.size.width() - 8, 14}, Qt::AlignHCenter,
                "Distance in the data, in bandwidths", font);
    painter.save();
    painter.translate(0, box.bottom());
    painter.rotate(-90);
    canvas.text({-20, 0, box.height() + 40, 14}, Qt::AlignHCenter,
                box.height() < 130 ? "In the map" : "Distance in the map", font);
    painter.restore();
}

void paintPairs(const Canvas& canvas, const Axes& axes, const QRectF& strip) {
    QPainter& painter = canvas.painter;
    painter.setPen(Qt::NoPen);
    painter.setBrush(canvas.theme.faint(0.4F));
    for (const QPointF& pair : axes.panel.neighbors)
        painter.drawEllipse(QPointF(axes.x(std::min<double>(pair.x(), axes.panel.widestInData)), axes.y(pair.y())), 1.2,
                            1.2);
    Random jitter(0);
    for (const float distance : axes.panel.strangers)
        painter.drawEllipse(QPointF(strip.left() + 2 + (strip.width() - 4) * jitter.uniform(), axes.y(distance)), 1.2,
                            1.2);
}

void paintPanel(const Canvas& canvas, const GradientPlot& plot, const GradientPanel& panel, const ColorScale& scale) {
    const double stripWidth = stripWidthOf(panel);
    const bool titled = plot.panels.size() > 1;
    const Axes axes{panel, plot.logarithmic, boxOf(panel, canvas.size, titled)};
    const QRectF strip(axes.box.right() + 3, axes.box.top(), stripWidth, axes.box.height());
    const std::vector<float> distances = axes.mapDistances();
    const std::vector<OnePair::Gradients> slices = panel.pair.gradientsAt(distances);
    QImage heat(Axes::cells, Axes::cells, QImage::Format_RGB32);
    QImage unrelated(1, Axes::cells, QImage::Format_RGB32);
    for (int column = 0; column < Axes::cells; ++column) {
        const float affinity = panel.pair.affinityAt((float(column) + 0.5F) / Axes::cells * panel.widestInData);
        for (int row = 0; row < Axes::cells; ++row)
            heat.setPixel(column, row, scale.color(plot.value(slices[row], affinity)));
    }
    QPolygonF zeroLine;
    for (int row = 0; row < Axes::cells; ++row) {
        unrelated.setPixel(0, row, scale.color(plot.value(slices[row], 0)));
        if (const float distance = panel.pair.distanceOf(slices[row].balancedAffinity()); std::isfinite(distance))
            zeroLine << QPointF(axes.x(distance), axes.y(distances[row]));
    }
    QPainter& painter = canvas.painter;
    if (titled)
        canvas.text({axes.box.left(), 4, axes.box.width(), 20}, Qt::AlignHCenter, panel.title, drawingFont(13, true));
    paintAxes(canvas, axes);
    painter.setRenderHint(QPainter::SmoothPixmapTransform);
    painter.drawImage(axes.box, heat);
    if (stripWidth > 0) {
        painter.drawImage(strip, unrelated);
        painter.save();
        painter.translate(strip.right() + 14, strip.top());
        painter.rotate(90);
        canvas.text({0, 0, strip.height(), 13}, Qt::AlignHCenter, strip.height() < 100 ? "Random" : "Random pairs",
                    drawingFont(11));
        painter.restore();
    }
    painter.setClipRect(axes.box | strip, Qt::IntersectClip);
    paintPairs(canvas, axes, strip);
    painter.setClipRect(axes.box, Qt::IntersectClip);
    painter.setPen(QPen(canvas.theme.ink, 1.6, Qt::DotLine, Qt::RoundCap));
    painter.drawPolyline(zeroLine);
}

} // namespace

GradientPanel GradientPanel::of(const Snapshot& snapshot, double weight, bool withPairs) {
    GradientPanel panel{"This run", OnePair(*snapshot.model, weight, snapshot.exaggeration)};
    panel.widestInData = panel.pair.distanceOf(panel.pair.heaviest * 4e-5F);
    const Graph& edges = *snapshot.model->edges;
    const Layout& layout = *snapshot.layout;
    Random random(0);
    for (int draw = 0; draw < 600 && withPairs; ++draw) {
        const Index i = random.below(layout.size());
        const auto distanceTo = [&](std::size_t j) { return std::sqrt(squaredDistance(layout.at(i), layout.at(j))); };
        if (const std::size_t e = edges.offsets[i] + random.below(edges.edgeCount(i)); edges.edgeCount(i) > 0)
            panel.neighbors.emplace_back(panel.pair.distanceOf(edges.weights[e]), distanceTo(edges.targets[e]));
        if (draw % 6 == 0)
            panel.strangers.push_back(distanceTo((i + 1 + random.below(layout.size() - 1)) % layout.size()));
    }
    return panel;
}

std::vector<GradientPanel> GradientPanel::published() {
    Settings umap = findPreset("umap").settings;
    umap.symmetricAttraction = false;
    Settings frobenius;
    frobenius.loss = Loss::Frobenius;
    return {{"t-SNE, bare", OnePair(objectiveOf(findPreset("tsne").settings))},
            {"UMAP, bare", OnePair(objectiveOf(umap))},
            {"Frobenius, bare", OnePair(objectiveOf(frobenius))}};
}

std::vector<GradientPanel> GradientPanel::steps(const Snapshot& snapshot, double weight) {
    const double fixed = snapshot.model->fixedWeight;
    const auto rounded = [](double factor) { return QString::number(QString::number(factor, 'g', 2).toDouble()); };
    std::vector panels{of(snapshot, 1, false), of(snapshot, fixed, false), of(snapshot, weight, true)};
    panels[0].title = "This run, bare";
    panels[1].title = "→ repulsion × " + rounded(fixed) + " (fixed)";
    panels[2].title = "→ × " + rounded(weight / fixed) + " (normalization) = live";
    return panels;
}

float GradientPlot::value(const OnePair::Gradients& slice, float affinity) const {
    return (part == ForcePart::Attraction ? 0 : slice.repulsion(affinity)) -
           (part == ForcePart::Repulsion ? 0 : slice.attraction(affinity));
}

std::optional<GradientPlot::Region> GradientPlot::regionAt(QPointF point, QSizeF size) const {
    constexpr double reach = 7;
    const GradientPanel& panel = panels.front();
    const QRectF box = boxOf(panel, {size.width(), panelsHeight(size)}, false);
    if (panels.size() > 1 || !box.contains(point))
        return std::nullopt;
    const auto affinity = [&](double x) {
        return panel.pair.affinityAt(float(std::max(0.0, x - box.left()) / box.width()) * panel.widestInData);
    };
    const auto distance = [&](double y) {
        return Axes{panel, logarithmic}.distanceAt((box.bottom() - y) / box.height());
    };
    return Region{{affinity(point.x() + reach), affinity(point.x() - reach)},
                  {distance(point.y() + reach), distance(point.y() - reach)}};
}

void GradientPlot::paint(const Canvas& canvas) const {
    const ColorScale scale = scaleOf(*this, canvas.theme);
    const double width = canvas.size.width();
    const double height = panelsHeight(canvas.size);
    const std::size_t rows = panels.size() > 3 ? 2 : 1;
    const std::size_t columns = panels.size() / rows;
    for (std::size_t p = 0; p < panels.size(); ++p) {
        const std::size_t row = p / columns;
        const QSizeF size(width / double(columns), height / double(rows));
        canvas.within({{double(p % columns) * size.width(), double(row) * size.height()}, size},
                      [&](const Canvas& cell) { paintPanel(cell, *this, panels[p], scale); });
    }
    const double barWidth = std::min(width - 12, 420.0);
    canvas.within({(width - barWidth) / 2, height + 2, barWidth, colorBarHeight},
                  [&](const Canvas& bar) { paintColorBar(bar, scale); });
    const QString key = panels.back().neighbors.empty() ? "Dotted line: attraction and repulsion cancel"
                                                        : "Dotted line: no net force.  Dots: real pairs";
    canvas.text({0, canvas.size.height() - plotKeyHeight - 1, width, 14}, Qt::AlignHCenter, key, drawingFont(11), 0.7F);
}

Picture GradientPlot::picture(const FigureStyle& style, const Theme& screen) const {
    Picture picture = sheetOf(style, canvasSizeOf(style).width() * (panels.size() == 3 ? 0.45 : 0.8), screen);
    picture.paint = [plot = *this](const Canvas& canvas) { plot.paint(canvas); };
    return picture;
}

} // namespace driftmap
