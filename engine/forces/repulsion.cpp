#include "engine/forces/repulsion.h"

#include "engine/core/parallel.h"
#include "engine/kernels/any_axes.h"

namespace driftmap {

PairSums sampleRepulsion(const ForceModel& model, const Layout& layout, std::size_t samples, std::uint64_t seed,
                         const Progress& progress) {
    const std::size_t n = layout.size();
    const Layout mixed = layout.select(model.shuffled);
    const std::vector<float> masses = model.massesOf(model.shuffled);
    PairSums sums(n, layout.dimensions());
    const auto sumGroup = [&](std::size_t first) {
        const std::size_t count = std::min(Group::capacity, n - first);
        std::array<Stretch, 4> stretches{{{first, count, 1}}};
        // The others form a ring that starts after the group and wraps around.
        const std::size_t others = n - count;
        const std::size_t taken = std::min(samples, others);
        std::size_t offset = Random(seed, first).below(others);
        std::size_t listed = 1;
        for (std::size_t left = taken; left > 0; left -= stretches[listed++].size) {
            const std::size_t start = (first + count + offset) % n;
            stretches[listed] = {start, std::min({left, n - start, others - offset}), float(others) / float(taken)};
            offset = (offset + stretches[listed].size) % others;
        }
        if (!isDrawable(layout.dimensions()))
            return sumStretchesOnAnyAxes(model.objective.repulsion, mixed, masses, first, count,
                                         std::span(stretches).first(listed), sums);
        Group group(mixed, first, count);
        for (const Stretch& stretch : std::span(stretches).first(listed)) {
            Sources sources(mixed, masses, stretch.first, stretch.size);
            sources.weight = stretch.weight;
            sources.own = stretch.first == first;
            addPairs(model.objective.repulsion, sources, group);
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
