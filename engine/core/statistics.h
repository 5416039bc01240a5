// Order statistics.
#pragma once

#include <algorithm>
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

} // namespace driftmap
