#include "engine/embedding/forces/attraction.h"

#include "engine/base/core/parallel.h"

namespace driftmap {

PairSums sumEdges(const PairLaw& law, const Graph& edges, const Layout& layout, const Progress& progress) {
    const PackedPoints points(layout);
    PairSums sums(layout.size(), layout.dimensions());
    const auto sum = [&](std::size_t begin, std::size_t end) {
        sumListedPairs(law, points, edges, begin, end, 0, sums);
    };
    parallelFor(layout.size(), 1024, sum, progress);
    return sums;
}

PairSums sumAttraction(const ForceModel& model, const Layout& layout, const Progress& progress) {
    if (model.smoothing) {
        // Only springs are smoothed, whose v is s or 1 and whose potential is −s.
        PairSums sums = model.smoothing->springs(layout, progress);
        if (model.objective.attraction.potential)
            std::ranges::transform(sums.value, sums.value.begin(), std::negate());
        else if (model.objective.attraction.exponent == 0)
            std::ranges::fill(sums.value, float(model.edgeTotal / double(layout.size())));
        return sums;
    }
    if (const auto& local = model.local)
        return local->sum(model.objective.attraction, PackedPoints(layout.select(local->order)), progress)
            .select(local->slotOf);
    return sumEdges(model.objective.attraction, *model.edges, layout, progress);
}

} // namespace driftmap
