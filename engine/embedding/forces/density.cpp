#include "engine/embedding/forces/density.h"

#include "engine/base/core/parallel.h"
#include "engine/base/core/statistics.h"
#include "engine/base/kernels/pairs.h"
#include "engine/embedding/plan/tuning.h"

#include <numeric>

namespace driftmap {
namespace {

constexpr std::size_t densityChunk = 1024;

/// Calls `visit(edge, q)` for each of a point's edges, with q = 1 / (1 + its squared length).
template <typename Visit>
void forEachSimilarity(const Graph& edges, const PackedPoints& points, std::size_t i, const Visit& visit) {
    const float* const own = &points.values[i * points.stride];
    for (std::size_t e = edges.offsets[i]; e < edges.offsets[i + 1]; ++e) {
        const float* const other = &points.values[std::size_t(edges.targets[e]) * points.stride];
        float square = 0;
        for (int d = 0; d < points.dimensions; ++d)
            square += (own[d] - other[d]) * (own[d] - other[d]);
        visit(e, 1 / (1 + square));
    }
}

} // namespace

std::vector<float> logRadii(const NeighborLists& lists, const Graph& affinities) {
    std::vector<double> squares(lists.size());
    std::vector<double> weights(lists.size());
    for (Index i = 0; i < lists.size(); ++i) {
        const std::span<const Index> related = lists.related(i);
        for (std::size_t e = affinities.offsets[i]; e < affinities.offsets[i + 1]; ++e) {
            const Index j = affinities.targets[e];
            const auto rank = std::size_t(std::ranges::find(related, j) - related.begin());
            if (rank == related.size() || (j < i && std::ranges::count(lists.related(j), i) > 0))
                continue; // the other end has the distance
            for (const Index end : {i, j}) {
                squares[end] += affinities.weights[e] * std::pow(double(lists.distances[i * lists.k + rank]), 2);
                weights[end] += affinities.weights[e];
            }
        }
    }
    std::vector<double> positive;
    for (std::size_t i = 0; i < squares.size(); ++i)
        if ((squares[i] /= weights[i]) > 0)
            positive.push_back(squares[i]);
    const double least = positive.empty() ? 1 : tuning::leastShareOfUsualRadius * quantile(positive, 0.5);
    std::vector<float> radii(squares.size());
    std::ranges::transform(squares, radii.begin(), [least](double square) { return float(std::log(square + least)); });
    return radii;
}

Density::Density(std::shared_ptr<const Graph> edges, std::vector<float> radiiInData, double strength)
    : edges_(std::move(edges)), wanted_(std::move(radiiInData)),
      edgeTotal_(std::accumulate(edges_->weights.begin(), edges_->weights.end(), 0.0)), strength_(strength) {
    double sum = 0;
    double squares = 0;
    for (const double radius : wanted_) {
        if (!std::isnan(radius)) {
            ++measured_;
            sum += radius;
            squares += radius * radius;
        }
    }
    const double mean = sum / double(measured_);
    const double deviation = std::sqrt(std::max(squares / double(measured_) - mean * mean, 1e-6));
    for (float& radius : wanted_)
        radius = float((radius - mean) / deviation);
}

Density Density::select(std::span<const Index> order) const {
    const std::vector<Index> slotOf = inversePermutation({order.begin(), order.end()});
    const auto edges = std::make_shared<Graph>();
    Density result = *this;
    for (std::size_t slot = 0; const Index i : order) {
        for (std::size_t e = edges_->offsets[i]; e < edges_->offsets[i + 1]; ++e)
            edges->add(slotOf[edges_->targets[e]], edges_->weights[e]);
        edges->endPoint();
        result.wanted_[slot++] = wanted_[i];
    }
    result.edges_ = edges;
    return result;
}

Density::Fit Density::fitOf(const Layout& layout) const {
    const PackedPoints points(layout);
    std::vector<float> radii(layout.size());
    Fit fit{.slopes = std::vector<float>(layout.size())};
    parallelFor(layout.size(), densityChunk, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) {
            double degree = 0;
            double similarity = 1e-30;
            forEachSimilarity(*edges_, points, i, [&](std::size_t e, float q) {
                degree += edges_->weights[e];
                similarity += edges_->weights[e] * q;
            });
            // The weighted mean of s, since q s = 1 − q.
            const double square = std::max(degree / similarity - 1, 0.0) + tuning::leastSquaredRadius;
            radii[i] = float(std::log(square));
            fit.slopes[i] = float(-degree / similarity / similarity / square);
        }
    });

    const auto meanOf = [&](const auto& term) {
        double sum = 0;
        for (std::size_t i = 0; i < radii.size(); ++i)
            sum += std::isnan(wanted_[i]) ? 0 : term(i);
        return sum / double(measured_);
    };
    const double mean = meanOf([&](std::size_t i) { return double(radii[i]); });
    const double deviation = std::sqrt(meanOf([&](std::size_t i) { return (radii[i] - mean) * (radii[i] - mean); }) +
                                       tuning::radiusVarianceShift);
    fit.correlation = meanOf([&](std::size_t i) { return wanted_[i] * (radii[i] - mean); }) / deviation;
    for (std::size_t i = 0; i < radii.size(); ++i) {
        const double misfit = wanted_[i] - fit.correlation * (radii[i] - mean) / deviation;
        fit.slopes[i] = std::isnan(misfit) ? 0 : float(fit.slopes[i] * misfit / deviation / double(measured_));
    }
    return fit;
}

double Density::loss(const Layout& layout) const {
    return strength_ * (1 - fitOf(layout).correlation);
}

void Density::pull(const Layout& layout, double factor, Layout& attraction) const {
    const std::vector<float> slopes = fitOf(layout).slopes;
    const PackedPoints points(layout);
    const auto unit = float(factor * stiffness());
    parallelFor(layout.size(), densityChunk, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) {
            forEachSimilarity(*edges_, points, i, [&](std::size_t e, float q) {
                const std::size_t j = edges_->targets[e];
                const float own = unit * edges_->weights[e] * q * q * (slopes[i] + slopes[j]);
                for (int d = 0; d < points.dimensions; ++d)
                    attraction.axis(d)[i] +=
                        own * (points.values[i * points.stride + d] - points.values[j * points.stride + d]);
            });
        }
    });
}

} // namespace driftmap
