// Values at the nodes of a square grid over a view.
#pragma once

#include <QLineF>
#include <QPolygonF>
#include <QSizeF>
#include <vector>

namespace driftmap {

/// Node (0, 0) lies on the view's corner.
class Grid {
public:
    Grid(QSizeF size, double spacing);

    int width() const { return width_; }
    int height() const { return height_; }
    double spacing() const { return spacing_; }
    float& operator()(int x, int y) { return values_[std::size_t(y) * std::size_t(width_) + std::size_t(x)]; }
    float operator()(int x, int y) const { return values_[std::size_t(y) * std::size_t(width_) + std::size_t(x)]; }
    std::vector<float>& values() { return values_; }
    const std::vector<float>& values() const { return values_; }

    bool holds(QPointF point) const {
        return point.x() >= 0 && point.y() >= 0 && point.x() < (width_ - 1) * spacing_ &&
               point.y() < (height_ - 1) * spacing_;
    }
    /// Between the four nearest nodes, and 0 outside.
    float at(QPointF point) const;
    /// To the nearest node, if there is one.
    void add(QPointF point, float value) {
        const QPointF place = point / spacing_ + QPointF(0.5, 0.5);
        if (holds(point))
            (*this)(int(place.x()), int(place.y())) += value;
    }
    /// Each pass widens a point by a variance of half a node's square, and keeps the sum.
    void blur(int passes);

    /// Where the values cross a level, in pieces.
    QList<QLineF> contour(float level) const;

private:
    double spacing_;
    int width_;
    int height_;
    std::vector<float> values_;
};

/// Lines along a field of directions, about `gap` apart, each from its start to its end.
std::vector<QPolygonF> streamlines(const Grid& x, const Grid& y, double gap);

} // namespace driftmap
