#include "engine/forces/smoothing.h"

#include "engine/core/parallel.h"

namespace driftmap {

Smoothing::Smoothing(const Graph& graph, double rho, const Progress& progress) : walk_(graph), rho_(float(rho)) {
    const std::vector<float> sums = graph.degrees();
    for (std::size_t i = 0; i < graph.size(); ++i)
        for (std::size_t e = graph.offsets[i]; e < graph.offsets[i + 1]; ++e)
            walk_.weights[e] *= rho_ / std::sqrt(sums[i]) / std::sqrt(sums[graph.targets[e]]);
    for (const Lanes& row : times(std::vector<Lanes>(graph.size(), {1, 0, 0, 0}), progress))
        degrees_.push_back(row[0]);
}

/// Chebyshev iteration for y = ρ S y + (1 − ρ) x. A fixed number of steps makes it one symmetric linear map.
std::vector<Smoothing::Lanes> Smoothing::times(const std::vector<Lanes>& x, const Progress& progress) const {
    const int steps = 3 + int(8 / std::acosh(1 / rho_)); // each shrinks the error by e^acosh(1/ρ)
    std::vector<Lanes> previous = x;
    std::vector<Lanes> current = x;
    float omega = 1;
    for (int step = 0; step < steps; ++step) {
        const auto update = [&](std::size_t begin, std::size_t end) {
            for (std::size_t i = begin; i < end; ++i) {
                Lanes sum{};
                for (std::size_t e = walk_.offsets[i]; e < walk_.offsets[i + 1]; ++e) {
                    const Lanes other = current[walk_.targets[e]];
#pragma omp simd
                    for (int d = 0; d < 4; ++d)
                        sum[d] += walk_.weights[e] * other[d];
                }
                for (int d = 0; d < 4; ++d)
                    previous[i][d] += omega * (sum[d] + (1 - rho_) * x[i][d] - previous[i][d]);
            }
        };
        parallelFor(x.size(), 2048, update, progress);
        previous.swap(current);
        omega = 1 / (1 - rho_ * rho_ * omega / (step == 0 ? 2 : 4));
    }
    return current;
}

PairSums Smoothing::springs(const Layout& layout, const Progress& progress) const {
    PairSums sums(layout.size(), layout.dimensions());
    std::ranges::fill(sums.value, 0.0F);
    for (int first = 0; first < layout.dimensions(); first += 4) {
        const int axes = std::min(4, layout.dimensions() - first);
        std::vector<Lanes> places(layout.size());
        for (int d = 0; d < axes; ++d) {
            const float middle = layout.mean(first + d);
            for (std::size_t i = 0; i < places.size(); ++i)
                places[i][d] = layout.axis(first + d)[i] - middle;
        }
        const std::vector<Lanes> averaged = times(places, progress);
        for (int d = 0; d < axes; ++d) {
            float* const force = sums.force.axis(first + d);
            for (std::size_t i = 0; i < places.size(); ++i) {
                force[i] = degrees_[i] * places[i][d] - averaged[i][d];
                sums.value[i] += 2 * places[i][d] * force[i];
            }
        }
    }
    return sums;
}

} // namespace driftmap
