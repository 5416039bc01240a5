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

Anchor Anchor::select(std::span<const Index> order) const {
    std::vector<float> degrees(order.size());
    std::ranges::transform(order, degrees.begin(), [this](Index i) { return degrees_[i]; });
    return {target_.select(order), std::move(degrees), strength_, softening_};
}

Anchor::Match Anchor::match(const Layout& layout) const {
    const int dimensions = std::min(3, layout.dimensions());
    Match found{};
    Rotation covariance{};
    double squares = 0;
    for (int d = 0; d < dimensions; ++d) {
        const double mean = weightedSum(degrees_, layout.axis(d)) / total_;
        found.center[d] = float(mean);
        squares += weightedSum(degrees_, layout.axis(d), layout.axis(d)) / total_ - mean * mean;
        for (int e = 0; e < dimensions; ++e)
            covariance[d][e] = float(weightedSum(degrees_, layout.axis(d), target_.axis(e)) / total_);
    }
    found.radius = std::sqrt(std::max(squares, 1e-20));
    found.turn = nearestRotation(covariance, dimensions);
    for (int d = 0; d < dimensions; ++d)
        for (int e = 0; e < dimensions; ++e)
            found.product += found.turn[d][e] * covariance[d][e];
    return found;
}

double Anchor::loss(const Layout& layout) const {
    const Match now = match(layout);
    return 4 * strength_ * now.radius * (now.radius - now.product) / (now.radius * now.radius + softening_);
}

void Anchor::pull(const Layout& layout, double factor, Layout& attraction) const {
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
