#include "ui/draw/legend.h"

namespace driftmap {

namespace {
constexpr double lineSpacing = 1.55; // these two in font sizes
constexpr double swatchWidth = 1.3;
constexpr double titleHeight = 26;
} // namespace

Legend::Legend(const Coloring& coloring, const std::set<Index>& hidden, QSizeF room) : coloring_(coloring) {
    constexpr std::size_t mostListed = 240;
    constexpr int smallestFont = 6;
    if (coloring.scale) {
        columns_ = 1;
        columnWidth_ = std::min(170.0, room.width());
    }
    const std::size_t count = coloring.classes.names.size() - hidden.size();
    for (Index c = 0; c < coloring.classes.names.size() && lines_.size() < mostListed; ++c) {
        if (!hidden.contains(c)) {
            lines_.push_back(coloring.className(c));
            swatches_.push_back(coloring.classColors[c]);
        }
    }
    if (lines_.size() == mostListed && count > mostListed)
        lines_.push_back(qtText("and " + grouped(count - mostListed) + " more"));
    for (; !lines_.empty(); --fontSize_) {
        const auto rows = std::size_t(std::max(1.0, (room.height() - titleHeight - 16) / (lineSpacing * fontSize_)));
        columns_ = divideUp(lines_.size(), rows);
        const QFontMetricsF metrics(drawingFont(fontSize_));
        const double title = QFontMetricsF(drawingFont(13, true)).horizontalAdvance(coloring.title) + 12;
        double wanted = std::min(title, room.width()) / double(columns_);
        for (const QString& line : lines_)
            wanted = std::max(wanted, metrics.horizontalAdvance(line) + (swatchWidth + 1) * fontSize_);
        columnWidth_ = std::min(wanted, room.width() / double(columns_));
        if (columnWidth_ == wanted || fontSize_ == smallestFont)
            break;
    }
}

double Legend::height() const {
    return coloring_.scale ? ColorScale::barHeight
                           : titleHeight + lineSpacing * fontSize_ *
                                               double(divideUp(lines_.size(), std::max<std::size_t>(columns_, 1)));
}

void Legend::paint(const Canvas& canvas) const {
    if (coloring_.scale) {
        canvas.within({0, (canvas.size.height() - ColorScale::barHeight) / 2, width() - 6, ColorScale::barHeight},
                      [this](const Canvas& bar) { coloring_.scale->paint(bar); });
        return;
    }
    const std::size_t rows = divideUp(lines_.size(), columns_);
    const double lineHeight = lineSpacing * fontSize_;
    const double top = (canvas.size.height() - double(rows) * lineHeight + titleHeight) / 2;
    canvas.text({0, top - titleHeight, width(), titleHeight}, Qt::AlignLeft, coloring_.title, drawingFont(13, true));
    for (std::size_t c = 0; c < lines_.size(); ++c) {
        const std::size_t column = c / rows;
        const QRectF box(double(column) * columnWidth_, top + double(c % rows) * lineHeight, columnWidth_, lineHeight);
        if (c < swatches_.size()) {
            const double radius = 0.38 * fontSize_;
            canvas.painter.setPen(Qt::NoPen);
            canvas.painter.setBrush(QColor(swatches_[c]));
            canvas.painter.drawEllipse(QPointF(box.left() + radius + 1, box.center().y()), radius, radius);
        }
        canvas.text(box.adjusted(swatchWidth * fontSize_, 0, -2, 0), Qt::AlignLeft, lines_[c], drawingFont(fontSize_));
    }
}

} // namespace driftmap
