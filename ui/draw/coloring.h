// Each point's color and size, and the legend that explains them.
#pragma once

#include "engine/dataset/classes.h"
#include "engine/dataset/dataset.h"
#include "engine/findings/labeling.h"
#include "ui/draw/color_scale.h"

namespace driftmap {

struct Coloring {
    QString title;
    Classes classes; ///< none unless the points are colored by a label
    std::vector<QRgb> classColors;
    std::optional<ColorScale> scale; ///< if they are colored by a number
    std::vector<QRgb> colors;        ///< one for each point
    std::vector<Index> order;        ///< of drawing: shuffled, so that no class hides another
    std::vector<float> sizes;        ///< of a graph's nodes, relative to the usual radius; empty for a table
    std::vector<Index> ranked;       ///< the points that most deserve a name first

    /// By a column or feature of the table, or all alike. A column of many different numbers gets a scale.
    Coloring(const Dataset& data, std::optional<std::size_t> column);

    /// Each takes the place of whatever the points were colored by. Without any, they stay as they are.
    void useClusters(const Dataset& data, const Findings& findings);
    void useLabels(const Dataset& data, const Findings& findings);
    /// Colors by a number for each point. Without a range, the scale leaves out the extreme hundredths.
    void useValues(const QString& name, std::span<const float> values,
                   std::optional<std::pair<double, double>> range = {});
    /// On one line, and never empty.
    QString className(std::size_t c) const;

private:
    /// The classes keep the labeling's order. Points without one come last.
    void useLabeling(const Dataset& data, const Labeling& labeling);
};

} // namespace driftmap
