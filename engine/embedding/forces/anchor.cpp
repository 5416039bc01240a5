#include "engine/embedding/forces/anchor.h"

#include "engine/base/core/parallel.h"

#include <cmath>

namespace driftmap {

namespace {

constexpr std::size_t anchorChunk = 4096;

/// Σ w a b, or Σ w a without `b`.
double weightedSum(std::span<const float> weights, const float* a, const float* b = nullptr) {
    return parallelSum(weights.size(), anchorChunk, [&](std::size_t begin, std::size_t end) {
        double sum = 0;
#pragma omp simd reduction(+ : sum)
        for (std::size_t i = begin; i < end; ++i)
            sum += double(weights[i] * a[i]) * (b ? b[i] : 1);
        return sum;
    });
}

/// Σ w a, Σ w a² and Σ w a b for each b, from `begin` on. Floats add up only a few terms each.
std::array<double, 5> momentsOf(std::span<const float> weights, std::size_t begin, const float* a,
                                std::array<const float*, 3> b) {
    constexpr std::size_t block = 128;
    std::array<double, 5> moments{};
    for (; begin < weights.size(); begin += block) {
        const std::size_t end = std::min(weights.size(), begin + block);
        float sum = 0;
        float squares = 0;
        float x = 0;
        float y = 0;
        float z = 0;
#pragma omp simd reduction(+ : sum, squares, x, y, z)
        for (std::size_t i = begin; i < end; ++i) {
            const float weighted = weights[i] * a[i];
            sum += weighted;
            squares += weighted * a[i];
            x += weighted * b[0][i];
            y += weighted * b[1][i];
            z += weighted * b[2][i];
        }
        std::ranges::transform(moments, std::array{sum, squares, x, y, z}, moments.begin(), std::plus());
    }
    return moments;
}

} // namespace

Anchor::Anchor(Layout target, std::vector<float> degrees, double strength, double softening)
    : target_(std::move(target)), degrees_(std::move(degrees)),
      total_(std::accumulate(degrees_.begin(), degrees_.end(), 0.0)), strength_(strength), softening_(softening) {
    double squares = 1e-30;
    for (int d = 0; d < std::min(3, target_.dimensions()); ++d) {
        const auto mean = float(weightedSum(degrees_, target_.axis(d)) / total_);
        for (float& value : std::span(target_.axis(d), target_.size()))
            value -= mean;
        squares += weightedSum(degrees_, target_.axis(d), target_.axis(d)) / total_;
    }
    target_.scale(1 / std::sqrt(squares));
}

Anchor Anchor::toPlaces(Layout places, std::vector<float> degrees, double stiffness) {
    Anchor anchor(places, std::move(degrees), 0, 0);
    anchor.target_ = std::move(places);
    anchor.stiffness_ = stiffness;
    return anchor;
}

Anchor Anchor::select(std::span<const Index> order) const {
    std::vector<float> degrees(order.size());
    std::ranges::transform(order, degrees.begin(), [this](Index i) { return degrees_[i]; });
    if (stiffness_ > 0)
        return toPlaces(target_.select(order), std::move(degrees), stiffness_);
    return {target_.select(order), std::move(degrees), strength_, softening_};
}

Anchor::Match Anchor::match(const Layout& layout) const {
    const int dimensions = std::min(3, layout.dimensions());
    // For each axis: the sums of its values, of their squares, and of their products with the target's axes.
    std::vector<std::array<std::array<double, 5>, 3>> sums(divideUp(layout.size(), anchorChunk));
    parallelFor(layout.size(), anchorChunk, [&](std::size_t begin, std::size_t end) {
        const auto targetAxis = [&](int e) { return target_.axis(std::min(e, dimensions - 1)); };
        for (int d = 0; d < dimensions; ++d)
            sums[begin / anchorChunk][d] = momentsOf(std::span(degrees_).first(end), begin, layout.axis(d),
                                                     {targetAxis(0), targetAxis(1), targetAxis(2)});
    });
    const auto meanOf = [&](int d, int moment) {
        double sum = 0;
        for (const auto& own : sums)
            sum += own[d][moment];
        return sum / total_;
    };
    Match found{};
    Rotation covariance{};
    double squares = 0;
    for (int d = 0; d < dimensions; ++d) {
        found.center[d] = float(meanOf(d, 0));
        squares += meanOf(d, 1) - meanOf(d, 0) * meanOf(d, 0);
        for (int e = 0; e < dimensions; ++e)
            covariance[d][e] = float(meanOf(d, 2 + e));
    }
    found.radius = std::sqrt(std::max(squares, 1e-20));
    found.turn = nearestRotation(covariance, dimensions);
    for (int d = 0; d < dimensions; ++d)
        for (int e = 0; e < dimensions; ++e)
            found.product += found.turn[d][e] * covariance[d][e];
    return found;
}

double Anchor::loss(const Layout& layout) const {
    if (stiffness_ > 0) {
        double squares = 0;
        for (int d = 0; d < layout.dimensions(); ++d)
            for (std::size_t i = 0; i < layout.size(); ++i)
                squares += degrees_[i] * std::pow(layout.axis(d)[i] - target_.axis(d)[i], 2);
        return 2 * stiffness_ * squares / total_;
    }
    const Match now = match(layout);
    return 4 * strength_ * now.radius * (now.radius - now.product) / (now.radius * now.radius + softening_);
}

void Anchor::pull(const Layout& layout, double factor, Layout& attraction) const {
    if (stiffness_ > 0)
        return parallelFor(
            layout.size(), anchorChunk, [&, k = float(factor * stiffness_)](std::size_t begin, std::size_t end) {
                for (int d = 0; d < layout.dimensions(); ++d)
                    for (std::size_t i = begin; i < end; ++i)
                        attraction.axis(d)[i] += k * degrees_[i] * (layout.axis(d)[i] - target_.axis(d)[i]);
            });
    const Match now = match(layout);
    const double r = now.radius;
    const double size = r * r + softening_;
    const auto toward = float(factor * strength_ * r / size);
    const auto inward =
        float(factor * strength_ * ((2 * r - now.product) * size - 2 * r * r * (r - now.product)) / (size * size * r));
    const int dimensions = std::min(3, layout.dimensions());
    parallelFor(layout.size(), anchorChunk, [&](std::size_t begin, std::size_t end) {
        for (int d = 0; d < dimensions; ++d) {
            float* const out = attraction.axis(d);
            for (std::size_t i = begin; i < end; ++i)
                out[i] += degrees_[i] * inward * (layout.axis(d)[i] - now.center[d]);
            for (int e = 0; e < dimensions; ++e)
                for (std::size_t i = begin; i < end; ++i)
                    out[i] -= degrees_[i] * toward * now.turn[d][e] * target_.axis(e)[i];
        }
    });
}

} // namespace driftmap
