// A text column as numbered classes. Cells that Unicode takes for the same are one, under the first spelling.
#pragma once

#include "engine/base/core/random.h"

#include <algorithm>
#include <span>
#include <string>

namespace driftmap {

template <typename Value>
std::vector<Value> valuesAt(const std::vector<Value>& all, std::span<const Index> points) {
    std::vector<Value> values(points.size());
    std::ranges::transform(points, values.begin(), [&](Index i) { return all[i]; });
    return values;
}

struct Classes {
    std::vector<std::string> names; ///< numbers by value, then text with its digits by value, then the missing
    std::vector<std::size_t> counts;
    std::vector<Index> of; ///< each cell's class

    Classes() = default;
    explicit Classes(std::span<const std::string> cells);
};

} // namespace driftmap
