// A text column as numbered classes. Cells that Unicode takes for the same are one, under the first spelling.
#pragma once

#include "engine/base/core/random.h"

#include <span>
#include <string>

namespace driftmap {

struct Classes {
    std::vector<std::string> names; ///< numbers by value, then text with its digits by value, then the missing
    std::vector<std::size_t> counts;
    std::vector<Index> of; ///< each cell's class

    Classes() = default;
    explicit Classes(std::span<const std::string> cells);
};

} // namespace driftmap
