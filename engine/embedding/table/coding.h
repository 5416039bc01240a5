// How a column's values are stored.
#pragma once

#include <algorithm>
#include <vector>

namespace driftmap {

/// How a feature is kept in a float without losing its digits: value = origin + unit × stored.
struct Coding {
    double origin = 0;
    double unit = 1;

    /// The identity, unless the values sit far from zero for their spread, or are out of a float's range.
    static Coding suitedTo(std::vector<double> sample);

    /// Whatever is not finite becomes NaN, which stands for a missing cell.
    float encode(double value) const {
        constexpr double largest = 1e37;
        return float(std::min(std::max((value - origin) / unit, -largest), largest) + 0 * value); // with no branch
    }
    double decode(float stored) const { return origin + unit * stored; }

    bool operator==(const Coding&) const = default;
};

} // namespace driftmap
