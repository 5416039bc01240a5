// A vector in two or three dimensions for each point: positions, velocities or forces.
#pragma once

#include "engine/core/buffer.h"
#include "engine/core/random.h"

#include <array>
#include <span>
#include <vector>

namespace driftmap {

/// A position or a force. In two dimensions the last entry is zero.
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

    Vector3 at(std::size_t i) const { return {axis(0)[i], axis(1)[i], dimensions_ == 3 ? axis(2)[i] : 0.0F}; }
    void set(std::size_t i, const Vector3& value) {
        for (int d = 0; d < dimensions_; ++d)
            axis(d)[i] = value[d];
    }
    Layout select(std::span<const Index> chosen) const;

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
/// `layout` after that rotation about the origin.
Layout aligned(const Layout& layout, const Layout& reference);

} // namespace driftmap
