#include "engine/forces/attraction.h"

#include "engine/core/parallel.h"

namespace driftmap {

void sumAttraction(const ForceModel& model, const Layout& layout, PairSums& sums, const Progress& progress) {
    const auto sum = [&](std::size_t begin, std::size_t end) {
        sumListedPairs(model.attraction, layout, *model.edges, begin, end, 0, sums);
    };
    parallelFor(layout.size(), 1024, sum, progress);
}

} // namespace driftmap
