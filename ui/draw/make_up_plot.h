// What each group is made of, as one stacked bar.
#pragma once

#include "engine/map/view/coloring.h"
#include "ui/draw/picture.h"

namespace driftmap {

class MakeUpPlot {
public:
    /// `parts` colors the same points by classes.
    MakeUpPlot(const Classes& groups, std::shared_ptr<const Coloring> parts);

    QSizeF naturalSize() const;
    void paint(const Canvas& canvas) const;

    /// The points of the piece of a bar that lies there, or of the whole group at its name. Elsewhere there are none.
    std::vector<bool> pointsAt(QPointF place, QSizeF size) const;

private:
    struct Bar {
        Index group = 0;
        double total = 0;
        std::map<Index, double> counts{}; ///< by part
    };

    QRectF barsIn(QSizeF size) const;

    std::vector<Index> groupOf_;
    std::shared_ptr<const Coloring> parts_;
    std::vector<Bar> bars_;
    QStringList names_;
};

} // namespace driftmap
