#include "engine/forces/attraction.h"

#include "engine/core/parallel.h"

namespace driftmap {

PairSums sumAttraction(const ForceModel& model, const Layout& layout, const Progress& progress) {
    const PackedPoints points(layout);
    PairSums sums(layout.size(), layout.dimensions());
    const auto sum = [&](std::size_t begin, std::size_t end) {
        sumListedPairs(model.attraction, points, *model.edges, begin, end, 0, sums);
    };
    parallelFor(layout.size(), 1024, sum, progress);
    return sums;
}

} // namespace driftmap
