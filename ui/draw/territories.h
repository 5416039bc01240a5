// Where groups of points lie in a view: which parts each covers, and which are nearest to it.
#pragma once

#include "engine/base/core/random.h"

#include <QLineF>
#include <QRectF>
#include <cmath>
#include <map>
#include <optional>

namespace driftmap {

class Territories {
public:
    struct Member {
        QPointF at;
        Index group = 0;
        double radius = 0;
    };

    /// The members are a random sample of the points in view.
    Territories(std::vector<Member> members, QSizeF size);

    /// Those with most members first.
    std::vector<Index> groups() const;
    std::size_t sizeOf(Index group) const { return places_.at(group).size(); }
    /// A member in the middle of the group's densest part. None if others are as much at home there.
    std::optional<QPointF> heartOf(Index group, bool evenIfMixed = false) const;

    /// The middle of the group's members around a place, and their distance from it. Unlike any one member, these move
    /// smoothly as the map does.
    std::pair<QPointF, double> crowdAround(QPointF place, Index group) const;

    /// Each a share of the box, unless it says otherwise.
    struct Survey {
        double ownCovered = 0;
        double othersCovered = 0;
        double nearestToOwn = 0;
        double gap = INFINITY;   ///< to the group's nearest member, where no other is nearer
        double shareOfGroup = 0; ///< of its area, that the box hides
    };
    Survey survey(const QRectF& box, Index group) const;
    Index groupNearest(QPointF place) const;
    /// The first place on the way that the group covers, or else the end.
    QPointF firstCovered(QPointF from, QPointF to, Index group) const;

    double lengthOverOthers(const QLineF& line, Index group) const;

private:
    struct Cell {
        Index group = 0;
        float distance = INFINITY; ///< to its nearest member's rim, in cells
    };

    void spreadDistances();
    std::size_t cellAt(QPointF place) const;

    std::vector<Member> members_;
    std::map<Index, std::vector<QPointF>> places_;
    std::map<Index, double> areas_; // in cells
    double reach_;                  // of a neighborhood
    int width_;
    int height_;
    std::vector<Cell> cells_;
};

} // namespace driftmap
