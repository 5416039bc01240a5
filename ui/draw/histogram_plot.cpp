#include "ui/draw/histogram_plot.h"

namespace driftmap {

HistogramPlot::HistogramPlot(std::shared_ptr<const Histogram> histogram, const std::function<double(double)>& shareOf)
    : histogram_(std::move(histogram)), borders_{0} {
    for (std::size_t bar = 1; bar < histogram_->bars(); ++bar)
        borders_.push_back(shareOf ? shareOf(histogram_->edges()[bar]) : double(bar) / double(histogram_->bars()));
    borders_.push_back(1);
    if (shareOf &&
        shareOf(histogram_->edges().front()) > shareOf(histogram_->edges().back())) // the scale runs backward
        std::swap(borders_.front(), borders_.back());
}

std::size_t HistogramPlot::barAt(double share) const {
    const double sign = borders_.back() - borders_.front();
    return std::size_t(std::count_if(borders_.begin() + 1, borders_.end() - 1,
                                     [&](double border) { return sign * border <= sign * share; }));
}

QString HistogramPlot::describe(std::size_t bar) const {
    return qtText(histogram_->describe(bar) + ": " + (selected_.empty() ? "" : grouped(selected_[bar]) + " of ") +
                  grouped(histogram_->counts()[bar]))
        .simplified();
}

void HistogramPlot::showSelection(const std::shared_ptr<const Selection>& selection) {
    if (!selection)
        selected_.clear();
    else if (selection != counted_.lock())
        selected_ = histogram_->countsAmong(selection->points);
    counted_ = selection;
}

void HistogramPlot::paintBars(const Canvas& canvas, std::optional<std::size_t> pointedAt) const {
    const std::vector<std::size_t>& counts = histogram_->counts();
    const auto highest = double(counts.empty() ? 1 : std::ranges::max(counts));
    for (std::size_t bar = 0; bar < counts.size(); ++bar) {
        const double left = std::round(std::min(borders_[bar], borders_[bar + 1]) * canvas.size.width());
        const double width = std::round(std::max(borders_[bar], borders_[bar + 1]) * canvas.size.width()) - left;
        const auto fill = [&](double count, const QColor& color) {
            const double height = count > 0 ? std::max(1.0, canvas.size.height() * count / highest) : 0;
            canvas.painter.fillRect(QRectF(left, canvas.size.height() - height, width - (width > 3 ? 1 : 0), height),
                                    color);
        };
        if (bar == pointedAt)
            fill(highest, canvas.theme.faint(0.1F));
        fill(double(counts[bar]), canvas.theme.faint(selected_.empty() ? 0.42F : 0.22F));
        if (!selected_.empty())
            fill(double(selected_[bar]), QColor(selectedColor));
    }
}

void HistogramPlot::paintScale(const Canvas& canvas, std::optional<std::size_t> pointedAt) const {
    constexpr double narrowestNamedBar = 30;
    const QFont font = drawingFont(10);
    const double width = canvas.size.width() / double(std::max<std::size_t>(histogram_->bars(), 1));
    if (pointedAt) {
        canvas.text(canvas.rect(), Qt::AlignHCenter, describe(*pointedAt), font);
    } else if (histogram_->bars() > 0 && !histogram_->nameOf(0).empty() && width >= narrowestNamedBar) {
        for (std::size_t bar = 0; bar < histogram_->bars(); ++bar)
            canvas.text({double(bar) * width + 1, 0, width - 3, canvas.size.height()}, Qt::AlignHCenter,
                        qtText(histogram_->nameOf(bar)).simplified(), font, 0.65F);
    } else {
        const QRectF half(0, 0, canvas.size.width() / 2 - 3, canvas.size.height());
        canvas.text(half, Qt::AlignLeft, qtText(histogram_->ends().first).simplified(), font, 0.65F);
        canvas.text(half.translated(half.width() + 6, 0), Qt::AlignRight,
                    qtText(histogram_->ends().second).simplified(), font, 0.65F);
    }
}

} // namespace driftmap
