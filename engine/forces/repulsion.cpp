#include "engine/forces/repulsion.h"

#include "engine/core/parallel.h"

namespace driftmap {

PairSums sampleRepulsion(const ForceModel& model, const Layout& layout, std::size_t samples, std::uint64_t seed,
                         const Progress& progress) {
    const std::size_t n = layout.size();
    const Layout mixed = layout.select(model.shuffled);
    const std::vector<float> masses = model.massesOf(model.shuffled);
    PairSums sums(n, layout.dimensions());
    const auto sumGroup = [&](std::size_t first) {
        Group group(mixed, first, std::min(Group::capacity, n - first));
        Sources own(mixed, masses, first, group.size);
        own.own = true;
        addPairs(model.objective.repulsion, own, group);

        // The others form a ring that starts after the group and wraps around.
        const std::size_t others = n - group.size;
        const std::size_t taken = std::min(samples, others);
        std::size_t offset = Random(seed, first).below(others);
        for (std::size_t left = taken; left > 0;) {
            const std::size_t start = (first + group.size + offset) % n;
            Sources stretch(mixed, masses, start, std::min({left, n - start, others - offset}));
            stretch.weight = float(others) / float(taken);
            addPairs(model.objective.repulsion, stretch, group);
            left -= stretch.size;
            offset = (offset + stretch.size) % others;
        }
        group.store(sums, first);
    };
    const auto sumGroups = [&](std::size_t begin, std::size_t end) {
        for (std::size_t first = begin; first < end; first += Group::capacity)
            sumGroup(first);
    };
    parallelFor(n, Group::capacity * (samples > 4096 ? 1 : 16), sumGroups, progress);
    sums = sums.select(model.places);
    model.weighByOwnMass(sums);
    return sums;
}

} // namespace driftmap
