// Timing for work that takes milliseconds.
#pragma once

#include "engine/base/core/stopwatch.h"

#include <algorithm>
#include <cmath>
#include <functional>

namespace driftmap {

/// The quickest of several rounds, which is the one least disturbed.
inline double bestSeconds(const std::function<void()>& work) {
    double best = INFINITY;
    for (int round = 0; round < 9; ++round) {
        const Stopwatch clock;
        work();
        best = std::min(best, clock.seconds());
    }
    return best;
}

} // namespace driftmap
