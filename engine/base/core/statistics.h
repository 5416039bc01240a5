// Order statistics, and means.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

namespace driftmap {

/// The value that the given fraction of `values` lies below, or zero if there are none. Reorders them.
template <typename T>
T quantile(std::vector<T>& values, double fraction) {
    if (values.empty())
        return T{};
    const auto rank = std::min(values.size() - 1, static_cast<std::size_t>(fraction * double(values.size())));
    const auto at = values.begin() + static_cast<std::ptrdiff_t>(rank);
    std::nth_element(values.begin(), at, values.end());
    return *at;
}

/// Spearman's. None if either has no two different values.
std::optional<double> rankCorrelation(const std::vector<float>& first, const std::vector<float>& second);

/// How many rows to take a rough statistic of each column from: `usual`, or fewer in a very wide table, where no single
/// column matters much.
constexpr std::size_t rowsToSample(std::size_t usual, std::size_t columns) {
    constexpr std::size_t mostValues = 8'000'000;
    constexpr std::size_t fewestRows = 40;
    return std::min(usual, std::max(fewestRows, mostValues / (columns + 1)));
}

/// As std::lerp, by equal factors. Both ends are positive, and exact.
inline double geometricLerp(double from, double to, double share) {
    return std::pow(from, 1 - share) * std::pow(to, share);
}

} // namespace driftmap
