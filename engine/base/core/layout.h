// A vector for each point: positions, velocities or forces.
#pragma once

#include "engine/base/core/buffer.h"
#include "engine/base/core/random.h"

#include <algorithm>
#include <array>
#include <span>
#include <vector>

namespace driftmap {

constexpr int mostDimensions = 100;

/// Whether a map can be looked at, and has the tree and the kernels that are written for its number of axes.
constexpr bool isDrawable(int dimensions) {
    return dimensions == 2 || dimensions == 3;
}

/// The first three axes of a position or a force. Those that it lacks are zero.
using Vector3 = std::array<float, 3>;

/// Each axis is contiguous, so that kernels load consecutive points as one vector.
class Layout {
public:
    Layout() = default;
    /// All zeros.
    Layout(std::size_t points, int dimensions)
        : points_(points), dimensions_(dimensions), values_(points * static_cast<std::size_t>(dimensions), 0.0F) {}
    /// For a caller that sets every value.
    static Layout unfilled(std::size_t points, int dimensions);

    std::size_t size() const { return points_; }
    int dimensions() const { return dimensions_; }
    float* axis(int d) { return values_.data() + static_cast<std::size_t>(d) * points_; }
    const float* axis(int d) const { return values_.data() + static_cast<std::size_t>(d) * points_; }
    std::span<float> values() { return values_; }
    std::span<const float> values() const { return values_; }

    Vector3 at(std::size_t i) const {
        return {axis(0)[i], dimensions_ > 1 ? axis(1)[i] : 0.0F, dimensions_ > 2 ? axis(2)[i] : 0.0F};
    }
    void set(std::size_t i, const Vector3& value) {
        for (int d = 0; d < std::min(3, dimensions_); ++d)
            axis(d)[i] = value[d];
    }
    /// Between two points, along all axes.
    float squaredDistance(std::size_t i, std::size_t j) const {
        float sum = 0;
        for (int d = 0; d < dimensions_; ++d)
            sum += (axis(d)[i] - axis(d)[j]) * (axis(d)[i] - axis(d)[j]);
        return sum;
    }
    /// From and to the order of the public interface: point after point.
    static Layout ofRows(std::span<const float> rows, int dimensions);
    std::vector<float> rows() const;

    Layout select(std::span<const Index> chosen) const;
    float mean(int d) const;

    Vector3 centroid() const;
    /// The root mean square distance from the centroid.
    double radius() const;
    /// The least and the greatest product of a point with `direction`.
    std::pair<float, float> rangeAlong(const Vector3& direction) const;
    void center();
    void scale(double factor);

    bool operator==(const Layout&) const = default;

private:
    std::size_t points_ = 0;
    int dimensions_ = 2;
    Buffer<float> values_;
};

inline float squaredLength(const Vector3& v) {
    return v[0] * v[0] + v[1] * v[1] + v[2] * v[2];
}

inline float squaredDistance(const Vector3& a, const Vector3& b) {
    return squaredLength({a[0] - b[0], a[1] - b[1], a[2] - b[2]});
}

/// The rows of an orthogonal matrix: a rotation, perhaps with a reflection.
using Rotation = std::array<Vector3, 3>;
constexpr Rotation noRotation{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

inline Vector3 rotated(const Rotation& rotation, const Vector3& v) {
    const auto dot = [&v](const Vector3& row) { return row[0] * v[0] + row[1] * v[1] + row[2] * v[2]; };
    return {dot(rotation[0]), dot(rotation[1]), dot(rotation[2])};
}

/// To a matrix of which only the first `dimensions` rows and columns count.
Rotation nearestRotation(const Rotation& matrix, int dimensions);

/// The rotation that makes `layout` match `reference` best (orthogonal Procrustes).
Rotation bestRotation(const Layout& layout, const Layout& reference);
/// `layout` after that rotation of its first three axes about the origin.
Layout aligned(const Layout& layout, const Layout& reference);

/// `layout` turned, moved and scaled to lie on `reference`.
Layout laidOver(const Layout& layout, const Layout& reference);

} // namespace driftmap
