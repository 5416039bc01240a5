// The best markers of each group as a grid of dots.
#pragma once

#include "engine/map/findings/markers.h"
#include "ui/draw/picture.h"

namespace driftmap {

/// A dot's area is the share of the group that is not zero, and its color the group's mean, from the least of any group
/// to the greatest.
class DotPlot {
public:
    DotPlot(const MarkerTable& table, std::size_t markersOfEach);

    /// With room for every name.
    QSizeF naturalSize() const;
    void paint(const Canvas& canvas) const;

    /// A group's name has only the first, and a variable's name only the second.
    struct Hit {
        std::optional<Index> group{};
        std::optional<ValueKey> key{};
    };
    Hit at(QPointF place, QSizeF size) const;

private:
    struct Cell {
        float share = 0;
        float level = 0;
    };

    QRectF gridIn(QSizeF size) const;
    void paintKey(const Canvas& canvas, double largestRadius) const;

    std::vector<Index> groups_;
    std::vector<ValueKey> keys_;
    QStringList groupNames_;
    QStringList variableNames_;
    std::vector<Cell> cells_; // row after row
    bool ofGenes_ = false;
};

} // namespace driftmap
