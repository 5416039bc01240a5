// Lanczos's method in doubles, since the error is the residual over a gap between eigenvalues that may be tiny. One
// extreme eigenvector needs no reorthogonalization, so no basis is kept: a second pass makes it again.
#include "engine/embedding/forces/leading_eigenvector.h"

#include "engine/base/core/parallel.h"
#include "engine/embedding/plan/tuning.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace driftmap {
namespace {

/// Scales to length 1, and returns the former length.
double normalizeLength(std::vector<double>& vector) {
    const double length = std::sqrt(std::inner_product(vector.begin(), vector.end(), vector.begin(), 0.0));
    for (double& value : vector)
        value /= length > 0 ? length : 1;
    return length;
}

/// The Lanczos vectors in turn, and the tridiagonal matrix that the weights are in their basis.
struct LanczosBasis {
    const Graph& graph;
    std::vector<double> present = std::vector<double>(graph.size(), 1 / std::sqrt(double(graph.size())));
    std::vector<double> former = std::vector<double>(graph.size());
    std::vector<double> diagonal{};
    std::vector<double> beside{}; ///< the last one is the length of what the basis does not hold yet

    void step(const Progress& progress) {
        const double back = beside.empty() ? 0 : beside.back();
        const auto multiply = [&](std::size_t begin, std::size_t end) {
            for (std::size_t i = begin; i < end; ++i) {
                former[i] *= -back;
                for (std::size_t e = graph.offsets[i]; e < graph.offsets[i + 1]; ++e)
                    former[i] += graph.weights[e] * present[graph.targets[e]];
            }
        };
        parallelFor(graph.size(), 4096, multiply, progress);
        diagonal.push_back(std::inner_product(former.begin(), former.end(), present.begin(), 0.0));
        for (std::size_t i = 0; i < former.size(); ++i)
            former[i] -= diagonal.back() * present[i];
        beside.push_back(normalizeLength(former));
        std::swap(former, present);
    }

    /// The pivots of `shift` less the matrix. Empty unless all are positive, which they are above all eigenvalues.
    std::vector<double> pivotsAt(double shift) const {
        std::vector<double> pivots;
        for (std::size_t k = 0; k < diagonal.size(); ++k)
            if (!(pivots.emplace_back(shift - diagonal[k] - (k > 0 ? std::pow(beside[k - 1], 2) / pivots[k - 1] : 0)) >
                  0))
                return {};
        return pivots;
    }

    /// The matrix's leading eigenvector, by bisection for its eigenvalue and then inverse iteration.
    std::vector<double> leadingMix() const {
        double low = 0;
        double high = std::ranges::max(diagonal) + 2 * std::ranges::max(beside) + 1;
        while (high - low > 1e-15 * high + 1e-300)
            (pivotsAt((low + high) / 2).empty() ? low : high) = (low + high) / 2;
        const std::vector<double> pivots = pivotsAt(high);
        std::vector<double> mix(diagonal.size());
        mix[0] = 1;
        for (int pass = 0; pass < 2; ++pass) {
            for (std::size_t k = 1; k < mix.size(); ++k)
                mix[k] += beside[k - 1] / pivots[k - 1] * mix[k - 1];
            for (std::size_t k = mix.size(); k-- > 0;)
                mix[k] = (mix[k] + (k + 1 < mix.size() ? beside[k] * mix[k + 1] : 0)) / pivots[k];
            normalizeLength(mix);
        }
        return mix;
    }
};

} // namespace

LeadingEigenvector leadingEigenvector(const Graph& graph, const Progress& progress) {
    LeadingEigenvector result{std::vector<double>(graph.size())};
    LanczosBasis first{graph};
    std::vector<double> mix;
    for (std::size_t steps = 1, nextCheck = 1; !result.converged && steps <= tuning::mostEigenvectorSteps; ++steps) {
        first.step(progress.quiet());
        const double tolerance = tuning::eigenvectorResidual * first.diagonal[0];
        if (steps < nextCheck && first.beside.back() > tolerance)
            continue;
        nextCheck = steps + 1 + steps / 32;
        mix = first.leadingMix();
        result.converged = first.beside.back() * std::abs(mix.back()) <= tolerance;
    }
    LanczosBasis second{graph};
    for (const double share : mix) {
        for (std::size_t i = 0; i < graph.size(); ++i)
            result.values[i] += share * second.present[i];
        second.step(progress.quiet());
    }
    for (double& value : result.values)
        value = std::max(value, 0.0);
    normalizeLength(result.values);
    return result;
}

} // namespace driftmap
