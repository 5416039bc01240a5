#include "engine/embedding/forces/smoothing.h"

#include "engine/base/core/parallel.h"

namespace driftmap {

Smoothing::Smoothing(const Graph& graph, double rho, const Progress& progress)
    : walk_(graph), rho_(float(rho)), degrees_(graph.degrees()) {
    for (std::size_t i = 0; i < graph.size(); ++i)
        for (std::size_t e = graph.offsets[i]; e < graph.offsets[i + 1]; ++e)
            walk_.weights[e] /= std::sqrt(degrees_[i]) * std::sqrt(degrees_[graph.targets[e]]);
    // Hutchinson's estimate, xᵀ P x for random signs. Single steps add only noise to it, and are taken out.
    const std::size_t rounds = std::clamp<std::size_t>(20'000 / graph.size(), 1, 64);
    Random random(0);
    for (std::size_t round = 0; round < rounds; ++round) {
        std::vector<Lanes> signs(graph.size());
        for (Lanes& lanes : signs)
            std::ranges::generate(lanes, [&] { return random.below(2) > 0 ? 1.0F : -1.0F; });
        const std::vector<Lanes> product = times(signs, progress);
        for (std::size_t i = 0; i < graph.size(); ++i) {
            for (int d = 0; d < 4; ++d) {
                double rest = product[i][d];
                for (std::size_t e = graph.offsets[i]; e < graph.offsets[i + 1]; ++e)
                    rest -= (1 - rho) * graph.weights[e] * signs[graph.targets[e]][d];
                trace_ += signs[i][d] * rest / double(4 * rounds);
            }
        }
    }
}

Smoothing::Lanes Smoothing::oneStep(std::size_t i, const std::vector<Lanes>& x) const {
    Lanes sum{};
    for (std::size_t e = walk_.offsets[i]; e < walk_.offsets[i + 1]; ++e) {
        const Lanes other = x[walk_.targets[e]];
#pragma omp simd
        for (int d = 0; d < 4; ++d)
            sum[d] += walk_.weights[e] * other[d];
    }
    return sum;
}

/// P x = D^(1/2) y, by Chebyshev iteration for y = ρ S y + (1 − ρ) S D^(1/2) x. A fixed number of steps makes it one
/// symmetric linear map.
std::vector<Smoothing::Lanes> Smoothing::times(std::vector<Lanes> x, const Progress& progress) const {
    const auto scale = [this](std::vector<Lanes>& rows) {
        for (std::size_t i = 0; i < rows.size(); ++i)
            for (float& value : rows[i])
                value *= std::sqrt(degrees_[i]);
    };
    scale(x);
    std::vector<Lanes> current(x.size());
    parallelFor(x.size(), 2048, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i)
            current[i] = oneStep(i, x);
    });
    x = current;
    std::vector<Lanes> previous = current;
    const int steps = 3 + int(8 / std::acosh(1 / rho_)); // each shrinks the error by e^acosh(1/ρ)
    float omega = 1;
    for (int step = 0; step < steps; ++step) {
        const auto update = [&](std::size_t begin, std::size_t end) {
            for (std::size_t i = begin; i < end; ++i) {
                const Lanes sum = oneStep(i, current);
                for (int d = 0; d < 4; ++d)
                    previous[i][d] += omega * (rho_ * sum[d] + (1 - rho_) * x[i][d] - previous[i][d]);
            }
        };
        parallelFor(x.size(), 2048, update, progress);
        previous.swap(current);
        omega = 1 / (1 - rho_ * rho_ * omega / (step == 0 ? 2 : 4));
    }
    scale(current);
    return current;
}

PairSums Smoothing::springs(const Layout& layout, const Progress& progress) const {
    PairSums sums(layout.size(), layout.dimensions());
    std::ranges::fill(sums.value, 0.0F);
    for (int first = 0; first < layout.dimensions(); first += 4) {
        const int axes = std::min(4, layout.dimensions() - first);
        std::vector<Lanes> positions(layout.size());
        for (int d = 0; d < axes; ++d) {
            const float middle = layout.mean(first + d);
            for (std::size_t i = 0; i < positions.size(); ++i)
                positions[i][d] = layout.axis(first + d)[i] - middle;
        }
        const std::vector<Lanes> averaged = times(positions, progress);
        for (int d = 0; d < axes; ++d) {
            float* const force = sums.force.axis(first + d);
            for (std::size_t i = 0; i < positions.size(); ++i) {
                force[i] = degrees_[i] * positions[i][d] - averaged[i][d];
                sums.value[i] += 2 * positions[i][d] * force[i];
            }
        }
    }
    return sums;
}

} // namespace driftmap
