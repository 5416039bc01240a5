// A histogram, with a selection's part of each bar.
#pragma once

#include "engine/map/findings/histogram.h"
#include "engine/map/view/view.h"
#include "ui/draw/picture.h"

namespace driftmap {

class HistogramPlot {
public:
    /// With bars of one width, unless `shareOf` says how far along a value lies, from 0 to 1.
    explicit HistogramPlot(std::shared_ptr<const Histogram> histogram,
                           const std::function<double(double)>& shareOf = {});

    const std::shared_ptr<const Histogram>& histogram() const { return histogram_; }
    /// The nearest to a place that is this far along.
    std::size_t barAt(double share) const;
    /// Its class or range, and how many points it has.
    QString describe(std::size_t bar) const;
    /// Counts the selection's points again only if it is another than the last.
    void showSelection(const std::shared_ptr<const Selection>& selection);

    void paintBars(const Canvas& canvas, std::optional<std::size_t> pointedAt) const;
    /// On one line: the bar that is pointed at, or else the classes' names if they fit, or else the two ends.
    void paintScale(const Canvas& canvas, std::optional<std::size_t> pointedAt) const;

private:
    std::shared_ptr<const Histogram> histogram_;
    std::vector<double> borders_;
    std::weak_ptr<const Selection> counted_;
    std::vector<std::size_t> selected_; // empty without a selection
};

} // namespace driftmap
