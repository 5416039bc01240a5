#include "ui/draw/grid.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace driftmap {

Grid::Grid(QSizeF size, double spacing)
    : spacing_(spacing), width_(int(size.width() / spacing) + 2), height_(int(size.height() / spacing) + 2),
      values_(std::size_t(width_) * std::size_t(height_)) {}

float Grid::at(QPointF point) const {
    if (!holds(point))
        return 0;
    const QPointF place = point / spacing_;
    const int x = std::min(int(place.x()), width_ - 2);
    const int y = std::min(int(place.y()), height_ - 2);
    const auto between = [](float a, float b, double share) { return a + (b - a) * float(share); };
    const auto row = [&](int line) { return between((*this)(x, line), (*this)(x + 1, line), place.x() - x); };
    return between(row(y), row(y + 1), place.y() - y);
}

void Grid::blur(int passes) {
    Grid other = *this;
    for (int pass = 0; pass < passes; ++pass) {
        for (int y = 0; y < height_; ++y)
            for (int x = 0; x < width_; ++x)
                other(x, y) =
                    ((*this)(std::max(x - 1, 0), y) + 2 * (*this)(x, y) + (*this)(std::min(x + 1, width_ - 1), y)) / 4;
        for (int y = 0; y < height_; ++y)
            for (int x = 0; x < width_; ++x)
                (*this)(x, y) =
                    (other(x, std::max(y - 1, 0)) + 2 * other(x, y) + other(x, std::min(y + 1, height_ - 1))) / 4;
    }
}

QList<QLineF> Grid::contour(float level) const {
    QList<QLineF> pieces;
    for (int y = 0; y + 1 < height_; ++y) {
        for (int x = 0; x + 1 < width_; ++x) {
            const std::array<QPoint, 5> corners{{{x, y}, {x + 1, y}, {x + 1, y + 1}, {x, y + 1}, {x, y}}};
            std::array<QPointF, 4> crossings;
            std::size_t count = 0;
            for (std::size_t side = 0; side < 4; ++side) {
                const float from = (*this)(corners[side].x(), corners[side].y()) - level;
                const float to = (*this)(corners[side + 1].x(), corners[side + 1].y()) - level;
                if ((from < 0) != (to < 0))
                    crossings[count++] =
                        (corners[side] + QPointF(corners[side + 1] - corners[side]) * (from / (from - to))) * spacing_;
            }
            for (std::size_t end = 2; end <= count; end += 2)
                pieces << QLineF(crossings[end - 2], crossings[end - 1]);
        }
    }
    return pieces;
}

std::vector<QPolygonF> streamlines(const Grid& x, const Grid& y, double gap) {
    constexpr double step = 5;
    const QSizeF size = QSizeF(x.width(), x.height()) * x.spacing();
    Grid owners(size, gap / 2);
    const auto heading = [&](QPointF at) {
        const QPointF along(x.at(at), y.at(at));
        const double length = std::sqrt(QPointF::dotProduct(along, along));
        return length > 0 ? along / length : QPointF();
    };
    std::vector<QPolygonF> lines;
    float number = 0;
    // Stops where another line has been, and where the field turns back on itself.
    const auto follow = [&](QPointF at, double sign) {
        QPolygonF line;
        for (QPointF last; x.holds(at) && line.size() < 200;) {
            float& owner = owners(int(at.x() / owners.spacing()), int(at.y() / owners.spacing()));
            const QPointF along = sign * heading(at + sign * step / 2 * heading(at));
            if ((owner != 0 && owner != number) || along.isNull() || QPointF::dotProduct(along, last) < 0)
                break;
            owner = number;
            line << std::exchange(at, at + step * along);
            last = along;
        }
        return line;
    };
    for (int row = 0; row < size.height() / gap; ++row) {
        for (int column = 0; column < size.width() / gap; ++column) {
            const QPointF seed((column + 0.3 + 0.5 * (row % 2)) * gap, (row + 0.5) * gap);
            ++number;
            QPolygonF line = follow(seed, -1);
            std::ranges::reverse(line);
            line << follow(seed, 1).mid(1);
            if (line.size() >= 7)
                lines.push_back(std::move(line));
        }
    }
    return lines;
}

} // namespace driftmap
