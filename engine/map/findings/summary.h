// A variable's sums over a set of points.
#pragma once

#include "engine/map/findings/variables.h"

namespace driftmap {

/// It starts as if all the points had zero, and is told of those that do not.
struct Summary {
    double count = 0; ///< without the gaps
    double nonzero = 0;
    double ownSum = 0;
    double origin = 0; ///< a value near the others, from which the next two are measured so that they keep their digits
    double shiftedSum = 0;
    double shiftedSquares = 0;

    void add(const Observation& seen) {
        if (std::isnan(seen.compared)) {
            --count;
            return;
        }
        ++nonzero;
        ownSum += seen.own;
        shiftedSum += seen.compared - origin;
        shiftedSquares += (seen.compared - origin) * (seen.compared - origin);
    }

    /// Of the points that `part`, which has the same origin, lacks.
    Summary without(const Summary& part) const {
        return {count - part.count,           nonzero - part.nonzero,
                ownSum - part.ownSum,         origin,
                shiftedSum - part.shiftedSum, shiftedSquares - part.shiftedSquares};
    }

    double ownMean() const { return ownSum / count; }
    double mean() const { return (shiftedSum + nonzero * origin) / count; }
    double variance() const {
        const double zeros = count - nonzero;
        return std::max(0.0, (shiftedSquares + zeros * origin * origin) / count -
                                 std::pow((shiftedSum - zeros * origin) / count, 2));
    }

    static double originFor(std::span<const Observation> all) {
        const auto first =
            std::ranges::find_if(all, [](const Observation& seen) { return !std::isnan(seen.compared); });
        return first == all.end() ? 0 : first->compared;
    }
};

/// The gap between the means in standard deviations. A share of the gap stands in for the spread where there is none.
inline double cohensD(const Summary& inside, const Summary& outside) {
    const double gap = inside.mean() - outside.mean();
    if (!(std::abs(gap) > 1e-12 * std::abs(outside.mean())))
        return 0;
    return gap / std::sqrt((inside.variance() + outside.variance()) / 2 + 1e-4 * gap * gap);
}

} // namespace driftmap
