#include "ui/draw/dot_plot.h"

#include "ui/draw/color_bar.h"

namespace driftmap {
namespace {

constexpr std::size_t mostPlottedGroups = 60;
constexpr double dotPlotStep = 15;
constexpr double dotPlotKeyWidth = 124;

ColorScale dotPlotScale(const Theme& theme) {
    return {theme.dark() ? Ramp::DarkExpression : Ramp::Expression, 0, 1, 0, "Mean, scaled"};
}

} // namespace

DotPlot::DotPlot(const MarkerTable& table, std::size_t markersOfEach) {
    for (Index g = 0; g < table.byGroup.size() && groups_.size() < mostPlottedGroups; ++g) {
        if (!table.byGroup[g].empty()) {
            groups_.push_back(g);
            groupNames_ << qtText(table.groups.names[g]).simplified();
        }
    }
    const std::vector<Index> variables = table.topVariables(groups_, markersOfEach);
    cells_.resize(groups_.size() * variables.size());
    for (std::size_t column = 0; column < variables.size(); ++column) {
        const Variable& variable = (*table.variables)[variables[column]];
        keys_.push_back(variable.key);
        variableNames_ << qtText(variable.title()).simplified();
        ofGenes_ = variable.kind == Variable::Gene;
        std::vector<Marker> markers;
        float low = INFINITY;
        float high = -low;
        for (const Index g : groups_) {
            markers.push_back(*std::ranges::find(table.byGroup[g], variables[column], &Marker::variable));
            low = std::fmin(low, markers.back().meanIn);
            high = std::fmax(high, markers.back().meanIn);
        }
        for (std::size_t row = 0; row < markers.size(); ++row)
            cells_[row * variables.size() + column] = {std::fmax(markers[row].shareIn, 0.0F),
                                                       (markers[row].meanIn - low) / (high - low)};
    }
}

QSizeF DotPlot::naturalSize() const {
    return {widestOf(groupNames_, 190) + 16 + dotPlotStep * double(keys_.size()) + dotPlotKeyWidth,
            std::max(190.0, widestOf(variableNames_, 150) + 20 + 1.2 * dotPlotStep * double(groups_.size()))};
}

QRectF DotPlot::gridIn(QSizeF size) const {
    const QRectF room = QRectF({}, size).adjusted(widestOf(groupNames_, 190) + 16, 8, -dotPlotKeyWidth,
                                                  -widestOf(variableNames_, 150) - 12);
    return {room.topLeft(),
            room.size().boundedTo(2 * dotPlotStep * QSizeF(double(keys_.size()), double(groups_.size())))};
}

DotPlot::Hit DotPlot::at(QPointF place, QSizeF size) const {
    const QRectF grid = gridIn(size);
    Hit hit;
    if (cells_.empty() || place.x() >= grid.right() || place.y() < grid.top())
        return hit;
    if (place.y() < grid.bottom())
        hit.group = groups_[std::size_t((place.y() - grid.top()) / grid.height() * double(groups_.size()))];
    if (place.x() >= grid.left())
        hit.key = keys_[std::size_t((place.x() - grid.left()) / grid.width() * double(keys_.size()))];
    return hit;
}

void DotPlot::paint(const Canvas& canvas) const {
    if (cells_.empty())
        return canvas.text(canvas.rect(), Qt::AlignCenter, "Nothing is higher in one group than in the rest.");
    const QRectF grid = gridIn(canvas.size);
    const QSizeF step(grid.width() / double(keys_.size()), grid.height() / double(groups_.size()));
    const double largestRadius = 0.47 * std::min({step.width(), step.height(), 22.0});
    const QFont font = drawingFont(11);
    const ColorScale scale = dotPlotScale(canvas.theme);
    QPainter& painter = canvas.painter;
    for (int row = 0; row < groupNames_.size(); ++row) {
        const QRectF line(grid.left(), grid.top() + row * step.height(), grid.width(), step.height());
        painter.fillRect(line, canvas.theme.faint(row % 2 == 0 ? 0.035F : 0));
        canvas.text({8, line.top(), grid.left() - 14, line.height()}, Qt::AlignRight, groupNames_[row], font);
        for (std::size_t column = 0; column < keys_.size(); ++column) {
            const auto [share, level] = cells_[std::size_t(row) * keys_.size() + column];
            const double radius = largestRadius * std::sqrt(share);
            painter.setPen(QPen(canvas.theme.faint(0.45F), 0.5));
            painter.setBrush(QColor(scale.color(level)));
            painter.drawEllipse(QPointF(line.left() + (double(column) + 0.5) * step.width(), line.center().y()), radius,
                                radius);
        }
    }
    QFont slanted = font;
    slanted.setItalic(ofGenes_);
    for (int column = 0; column < variableNames_.size(); ++column) {
        painter.save();
        painter.translate(grid.left() + (column + 0.5) * step.width(), grid.bottom() + 5);
        painter.rotate(-90);
        canvas.text({-151, -8, 151, 16}, Qt::AlignRight, variableNames_[column], slanted);
        painter.restore();
    }
    canvas.within({grid.right() + 14, grid.top(), dotPlotKeyWidth - 20, 150},
                  [&](const Canvas& key) { paintKey(key, largestRadius); });
}

void DotPlot::paintKey(const Canvas& canvas, double largestRadius) const {
    const QFont font = drawingFont(11);
    const double step = canvas.size.width() / 4;
    canvas.text({0, 0, canvas.size.width(), 16}, Qt::AlignHCenter, ofGenes_ ? "% of cells" : "% not zero", font);
    for (int quarter = 1; quarter <= 4; ++quarter) {
        const double radius = largestRadius * std::sqrt(quarter / 4.0);
        canvas.painter.setPen(Qt::NoPen);
        canvas.painter.setBrush(canvas.theme.faint(0.5F));
        canvas.painter.drawEllipse(QPointF((quarter - 0.5) * step, 29), radius, radius);
        canvas.text({(quarter - 1) * step, 41, step, 14}, Qt::AlignHCenter, QString::number(25 * quarter), font);
    }
    const ColorScale scale = dotPlotScale(canvas.theme);
    canvas.within({0, 72, canvas.size.width(), colorBarHeight}, [&](const Canvas& bar) { paintColorBar(bar, scale); });
}

} // namespace driftmap
