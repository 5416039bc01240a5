// Estimates of sums over all pairs of points.
#pragma once

#include "engine/embedding/forces/barnes_hut.h"
#include "engine/embedding/forces/model.h"

#include <optional>

namespace driftmap {

/// One estimate for one layout, which can be summed under several laws and masses.
class AllPairs {
public:
    /// By Barnes–Hut.
    AllPairs(const ForceModel& model, const Layout& layout, double theta, const Progress& progress = {});
    /// From `samples` others for each point, and exact if that is all of them.
    ///
    /// Points are taken in the model's shuffled order, a group at a time. A group reads one stretch of that order, at
    /// an offset hashed from `seed`: plain loads with no gathers, and the same result on any number of threads.
    AllPairs(const ForceModel& model, const Layout& layout, std::size_t samples, std::uint64_t seed,
             const Progress& progress = {});

    /// Each pair counts with the masses of both. None means all ones.
    PairSums sum(const PairLaw& law, std::span<const float> masses) const;
    /// Under the model's own law and masses.
    PairSums repulsion() const { return sum(model_.objective.repulsion, model_.masses); }

private:
    PairSums sampled(const PairLaw& law, std::span<const float> givenMasses) const;

    const ForceModel& model_;
    const Layout& layout_;
    Progress progress_;
    std::optional<BarnesHut> tree_;
    std::size_t samples_ = 0;
    std::uint64_t seed_ = 0;
};

} // namespace driftmap
