// Each point's color and size, and the legend that explains them.
#pragma once

#include "engine/dataset/classes.h"
#include "engine/dataset/dataset.h"
#include "engine/findings/labeling.h"
#include "engine/findings/point_values.h"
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

    /// Without values, all points look alike. A scale for numbers without a range leaves out the extreme hundredths.
    /// Gaps are gray.
    explicit Coloring(const Dataset& data, PointValues values = {});

    /// By each node's number, or by the size of its class, which also ranks them. Without either, all are alike.
    void sizeNodes(const PointValues& by);

    /// On one line, and never empty.
    QString className(std::size_t c) const;

private:
    void useClasses(PointValues values);
    void useNumbers(const PointValues& values);
};

} // namespace driftmap
