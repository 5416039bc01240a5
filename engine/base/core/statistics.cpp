#include "engine/base/core/statistics.h"

#include "engine/base/core/random.h"

#include <cmath>
#include <numeric>

namespace driftmap {
namespace {

/// Centered. Ties share their mean rank.
std::vector<double> ranksOf(const std::vector<float>& values) {
    std::vector<Index> order = allIndices(values.size());
    std::ranges::sort(order, {}, [&](Index i) { return values[i]; });
    std::vector<double> ranks(values.size());
    for (std::size_t begin = 0, end = 0; begin < order.size(); begin = end) {
        while (++end < order.size() && values[order[end]] == values[order[begin]]) {
        }
        for (std::size_t at = begin; at < end; ++at)
            ranks[order[at]] = (double(begin + end) - double(order.size())) / 2;
    }
    return ranks;
}

} // namespace

std::optional<double> rankCorrelation(const std::vector<float>& first, const std::vector<float>& second) {
    const std::vector<double> a = ranksOf(first);
    const std::vector<double> b = ranksOf(second);
    const auto dot = [](const auto& u, const auto& v) {
        return std::inner_product(u.begin(), u.end(), v.begin(), 0.0);
    };
    const double spread = std::sqrt(dot(a, a) * dot(b, b));
    return spread > 0 ? std::optional(dot(a, b) / spread) : std::nullopt;
}

} // namespace driftmap
