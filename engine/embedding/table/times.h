// Points that are things at times: a thing has at most one point at each.
#pragma once

#include "engine/base/core/random.h"

#include <string>
#include <vector>

namespace driftmap {

constexpr Index noPoint = ~Index{0};

struct Times {
    std::string column;
    std::vector<std::string> names;
    std::vector<std::vector<Index>> points; ///< of each time, ascending
    std::size_t things = 0;

    // For each point.
    std::vector<Index> timeOf;
    std::vector<Index> thingOf;
    std::vector<Index> before; ///< its thing's point one time earlier, or noPoint
    std::vector<Index> after;

    std::size_t count() const { return names.size(); }
};

} // namespace driftmap
