#include "engine/embedding/forces/repulsion.h"

#include "engine/base/core/parallel.h"
#include "engine/base/kernels/any_axes.h"

namespace driftmap {

AllPairs::AllPairs(const ForceModel& model, const Layout& layout, double theta, const Progress& progress)
    : model_(model), layout_(layout), progress_(progress),
      tree_(std::in_place, layout, model.masses, model.objective.repulsion, theta, progress) {}

AllPairs::AllPairs(const ForceModel& model, const Layout& layout, std::size_t samples, std::uint64_t seed,
                   const Progress& progress)
    : model_(model), layout_(layout), progress_(progress), samples_(samples), seed_(seed) {}

PairSums AllPairs::sum(const PairLaw& law, std::span<const float> masses) const {
    if (tree_)
        return tree_->sum(law, tree_->tree().bodies(layout_, masses), progress_).select(tree_->slotOf());
    PairSums sums = sampled(law, masses).select(model_.slotOf);
    std::ranges::transform(masses, sums.value, sums.value.begin(), std::multiplies());
    for (int d = 0; d < sums.force.dimensions(); ++d)
        std::transform(masses.begin(), masses.end(), sums.force.axis(d), sums.force.axis(d), std::multiplies());
    return sums;
}

/// In the shuffled order, and without each point's own mass.
PairSums AllPairs::sampled(const PairLaw& law, std::span<const float> givenMasses) const {
    const std::size_t n = layout_.size();
    const Layout mixed = layout_.select(model_.shuffled);
    std::vector<float> masses(givenMasses.size());
    for (std::size_t i = 0; i < masses.size(); ++i)
        masses[i] = givenMasses[model_.shuffled[i]];
    PairSums sums(n, layout_.dimensions());
    const auto sumGroup = [&](std::size_t first) {
        const std::size_t count = std::min(Group::capacity, n - first);
        std::array<Stretch, 4> stretches{{{first, count, 1}}};
        // The others form a ring that starts after the group and wraps around.
        const std::size_t others = n - count;
        const std::size_t taken = std::min(samples_, others);
        std::size_t offset = Random(seed_, first).below(others);
        std::size_t listed = 1;
        for (std::size_t left = taken; left > 0; left -= stretches[listed++].size) {
            const std::size_t start = (first + count + offset) % n;
            stretches[listed] = {start, std::min({left, n - start, others - offset}), float(others) / float(taken)};
            offset = (offset + stretches[listed].size) % others;
        }
        if (!isDrawable(layout_.dimensions()))
            return sumStretchesOnAnyAxes(law, mixed, masses, first, count, std::span(stretches).first(listed), sums);
        Group group(mixed, first, count);
        for (const Stretch& stretch : std::span(stretches).first(listed)) {
            Sources sources(mixed, masses, stretch.first, stretch.size);
            sources.weight = stretch.weight;
            sources.own = stretch.first == first;
            addPairs(law, sources, group);
        }
        group.store(sums, first);
    };
    const auto sumGroups = [&](std::size_t begin, std::size_t end) {
        for (std::size_t first = begin; first < end; first += Group::capacity)
            sumGroup(first);
    };
    parallelFor(n, Group::capacity * (samples_ > 4096 ? 1 : 16), sumGroups, progress_);
    return sums;
}

} // namespace driftmap
