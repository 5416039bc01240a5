#include "engine/base/core/layout.h"

#include "engine/base/core/parallel.h"

#include <Eigen/SVD>

namespace driftmap {

Layout Layout::unfilled(std::size_t points, int dimensions) {
    Layout result(0, dimensions);
    result.points_ = points;
    result.values_.resize(points * static_cast<std::size_t>(dimensions));
    return result;
}

Layout Layout::select(std::span<const Index> chosen) const {
    Layout result = unfilled(chosen.size(), dimensions_);
    parallelFor(chosen.size(), 8192, [&](std::size_t begin, std::size_t end) {
        for (int d = 0; d < dimensions_; ++d)
            std::ranges::transform(chosen.subspan(begin, end - begin), result.axis(d) + begin,
                                   [from = axis(d)](Index i) { return from[i]; });
    });
    return result;
}

Layout Layout::ofRows(std::span<const float> rows, int dimensions) {
    Layout result = unfilled(rows.size() / std::size_t(dimensions), dimensions);
    for (std::size_t v = 0; v < rows.size(); ++v)
        result.axis(int(v % std::size_t(dimensions)))[v / std::size_t(dimensions)] = rows[v];
    return result;
}

std::vector<float> Layout::rows() const {
    std::vector<float> result;
    result.reserve(values_.size());
    for (std::size_t i = 0; i < points_; ++i)
        for (int d = 0; d < dimensions_; ++d)
            result.push_back(axis(d)[i]);
    return result;
}

float Layout::mean(int d) const {
    return points_ > 0 ? float(std::accumulate(axis(d), axis(d) + points_, 0.0) / double(points_)) : 0;
}

Vector3 Layout::centroid() const {
    Vector3 result{};
    for (int d = 0; d < std::min(3, dimensions_); ++d)
        result[d] = mean(d);
    return result;
}

double Layout::radius() const {
    double sum = 0;
    for (int d = 0; d < dimensions_; ++d) {
        const float middle = mean(d);
        for (const float value : std::span(axis(d), points_))
            sum += (value - middle) * (value - middle);
    }
    return points_ > 0 ? std::sqrt(sum / double(points_)) : 0;
}

std::pair<float, float> Layout::rangeAlong(const Vector3& direction) const {
    const auto along = [&](int d) { return Eigen::Map<const Eigen::ArrayXf>(axis(d), Eigen::Index(points_)); };
    const float depth = dimensions_ == 3 ? direction[2] : 0;
    std::pair<float, float> range(INFINITY, -INFINITY);
    Eigen::Array<float, Eigen::Dynamic, 1, 0, 1024> products;
    for (Eigen::Index first = 0; first < Eigen::Index(points_); first += products.size()) {
        products = (direction[0] * along(0) + direction[1] * along(1) + depth * along(dimensions_ - 1))
                       .segment(first, std::min<Eigen::Index>(1024, Eigen::Index(points_) - first));
        range = {std::min(range.first, products.minCoeff()), std::max(range.second, products.maxCoeff())};
    }
    return range;
}

void Layout::center() {
    for (int d = 0; d < dimensions_; ++d) {
        const float middle = mean(d);
        for (float& value : std::span(axis(d), points_))
            value -= middle;
    }
}

void Layout::scale(double factor) {
    for (float& value : values_)
        value = static_cast<float>(value * factor);
}

Rotation nearestRotation(const Rotation& matrix, int dimensions) {
    Eigen::Matrix3d covariance;
    for (int d = 0; d < 3; ++d)
        covariance.row(d) << matrix[d][0], matrix[d][1], matrix[d][2];
    for (int d = dimensions; d < 3; ++d) // keeps a flat layout in its plane even when it is a line
        covariance(d, d) = 1 + 2 * covariance.norm();
    const Eigen::JacobiSVD<Eigen::Matrix3d> svd(covariance, Eigen::ComputeFullU | Eigen::ComputeFullV);
    const Eigen::Matrix3f rotation = (svd.matrixU() * svd.matrixV().transpose()).cast<float>();
    const auto row = [&](int r) { return Vector3{rotation(r, 0), rotation(r, 1), rotation(r, 2)}; };
    return {row(0), row(1), row(2)};
}

Rotation bestRotation(const Layout& layout, const Layout& reference) {
    const auto vector = [](const Vector3& v) { return Eigen::Vector3d(v[0], v[1], v[2]); };
    const Eigen::Vector3d from = vector(layout.centroid());
    const Eigen::Vector3d to = vector(reference.centroid());
    Eigen::Matrix3d covariance = Eigen::Matrix3d::Zero();
    for (std::size_t i = 0; i < layout.size(); ++i)
        covariance += (vector(reference.at(i)) - to) * (vector(layout.at(i)) - from).transpose();
    const auto row = [&](int r) {
        return Vector3{float(covariance(r, 0)), float(covariance(r, 1)), float(covariance(r, 2))};
    };
    return nearestRotation({row(0), row(1), row(2)}, layout.dimensions());
}

Layout aligned(const Layout& layout, const Layout& reference) {
    const Rotation rotation = bestRotation(layout, reference);
    Layout result = layout;
    for (std::size_t i = 0; i < layout.size(); ++i)
        result.set(i, rotated(rotation, layout.at(i)));
    return result;
}

Layout laidOver(const Layout& layout, const Layout& reference) {
    Layout result = aligned(layout, reference);
    result.center();
    result.scale(reference.radius() / std::max(layout.radius(), 1e-20));
    const Vector3 center = reference.centroid();
    for (int d = 0; d < result.dimensions(); ++d)
        for (float& value : std::span(result.axis(d), result.size()))
            value += center[d];
    return result;
}

} // namespace driftmap
