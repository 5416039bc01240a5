// Each point's color, and the legend that explains it.
#pragma once

#include "engine/data/classes.h"
#include "engine/data/dataset.h"

#include <QRgb>
#include <QString>

namespace driftmap {

struct Coloring {
    QString title;
    Classes classes; ///< none if all points have one color
    std::vector<QRgb> classColors;
    std::vector<QRgb> colors; ///< one for each point
    std::vector<Index> order; ///< of drawing: shuffled, so that no class hides another

    std::vector<float> sizes;  ///< of a graph's nodes, relative to the usual radius; empty for a table
    std::vector<Index> ranked; ///< the points that most deserve a name first

    /// By a column of the table, or all alike.
    Coloring(const Dataset& data, std::optional<std::size_t> column);

    /// On one line, and never empty.
    QString className(std::size_t c) const;
};

} // namespace driftmap
