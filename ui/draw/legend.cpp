#include "ui/draw/legend.h"

#include "engine/base/core/text.h"
#include "ui/draw/color_bar.h"

namespace driftmap {
namespace {

constexpr double lineSpacing = 1.4; // these two in font sizes
constexpr double swatchWidth = 1.2;
constexpr double widestLegendLine = 260;
constexpr double untitledBarTop = 16;

} // namespace

Legend::Legend(const Coloring& coloring, QString title, const std::set<Index>& omitted, QSizeF room,
               Placement placement, bool grayRest)
    : scale_(coloring.scale), title_(std::move(title)) {
    if (scale_) {
        scale_->title = title_.toStdString();
        size_ = {std::min(scale_->isFarAbove(scale_->greatest.value_or(0)) ? 190.0 : 140.0, room.width()),
                 colorBarHeight - (title_.isEmpty() ? untitledBarTop : 0)};
        return;
    }
    constexpr std::size_t mostListed = 400;
    std::size_t count = 0;
    for (const Index c : coloring.listed)
        if (!omitted.contains(c) && coloring.classes.counts[c] > 0 && count++ < mostListed)
            lines_.push_back({qtText(coloring.className(c)), coloring.classColors[c]});
    if (lines_.empty() && !coloring.isPlain() && !title_.isEmpty())
        lines_.push_back({"Color: " + std::exchange(title_, {})});
    if (grayRest && count < mostListed)
        lines_.push_back({"not selected", unselectedColor});
    if (lines_.empty())
        return;
    count = std::max(count, lines_.size());

    for (const int fontSize : {11, 10}) {
        fontSize_ = fontSize;
        const auto mostRows = std::size_t(std::max(1.0, (room.height() - titleHeight()) / (lineSpacing * fontSize)));
        const std::size_t rows = divideUp(lines_.size(), divideUp(lines_.size(), mostRows));
        arrange(placement == Below ? 1 : rows);
        while (size_.width() > room.width() && rows_ < std::min(mostRows, lines_.size()))
            arrange(rows_ + 1);
        if (size_.width() <= room.width() && count <= mostListed)
            return;
    }
    whole_ = false;
    std::size_t kept = 1;
    while (kept < widths_.size() &&
           std::reduce(widths_.begin(), widths_.begin() + std::ptrdiff_t(kept) + 1) <= room.width())
        ++kept;
    if (const std::size_t shown = std::min(kept * rows_, lines_.size()); shown < count) {
        lines_.resize(shown);
        lines_.back() = {qtText("and " + grouped(count - shown + 1) + " more")};
    }
    arrange(rows_);
    size_.setWidth(std::min(size_.width(), room.width()));
}

void Legend::arrange(std::size_t rows) {
    const QFontMetricsF metrics(drawingFont(fontSize_));
    rows_ = rows;
    widths_.assign(divideUp(lines_.size(), rows), 0);
    for (std::size_t line = 0; line < lines_.size(); ++line)
        widths_[line / rows] =
            std::max(widths_[line / rows], std::min(metrics.horizontalAdvance(lines_[line].text), widestLegendLine) +
                                               (swatchWidth + 1) * fontSize_);
    const double headings = QFontMetricsF(drawingFont(11, true)).horizontalAdvance(title_) + 4;
    size_ = {std::max(std::reduce(widths_.begin(), widths_.end()), std::min(headings, widestLegendLine)),
             titleHeight() + lineSpacing * fontSize_ * double(rows)};
}

void Legend::paint(const Canvas& canvas) const {
    if (scale_) {
        const double top = title_.isEmpty() ? -untitledBarTop : 0;
        return canvas.within({0, top, size_.width(), colorBarHeight},
                             [this](const Canvas& bar) { paintColorBar(bar, *scale_); });
    }
    const double lineHeight = lineSpacing * fontSize_;
    canvas.text({0, 0, size_.width(), titleHeight()}, Qt::AlignLeft, title_, drawingFont(11, true));
    double left = 0;
    for (std::size_t line = 0; line < lines_.size(); ++line) {
        const double width = widths_[line / rows_];
        const QRectF box(left, titleHeight() + double(line % rows_) * lineHeight, std::min(width, size_.width() - left),
                         lineHeight);
        if (const std::optional<QRgb> swatch = lines_[line].swatch) {
            const double radius = 0.36 * fontSize_;
            canvas.painter.setPen(Qt::NoPen);
            canvas.painter.setBrush(QColor(canvas.theme.visible(*swatch)));
            canvas.painter.drawEllipse(QPointF(box.left() + radius + 1, box.center().y()), radius, radius);
        }
        canvas.text(box.adjusted(swatchWidth * fontSize_, 0, -4, 0), Qt::AlignLeft, lines_[line].text,
                    drawingFont(fontSize_));
        left += (line + 1) % rows_ == 0 ? width : 0;
    }
}

} // namespace driftmap
