// What the preparation has done to one column.
#pragma once

#include "driftmap/data.h"
#include "engine/base/core/random.h"

#include <optional>

namespace driftmap {

struct Treatment {
    std::optional<ColumnScale> chosen{}; ///< by the user
    ColumnScale scale = ColumnScale::Linear;
    std::vector<double> gapCodes{};
    std::size_t filled = 0;            ///< gaps
    std::optional<Index> strayPoint{}; ///< the farthest, if it lies far beyond all that is usual
    double stray = 0;                  ///< its value
    double narrowing = 1;              ///< the least that a step was multiplied by

    bool isNarrowed() const { return narrowing < 0.9; }
    /// Short phrases such as "log" and "−999 is a gap". None if nothing was done but scaling.
    std::vector<std::string> phrases() const;
};

} // namespace driftmap
