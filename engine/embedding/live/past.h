// A run's past, in bounded memory.
#pragma once

#include "engine/embedding/run/snapshot.h"

namespace driftmap {

class Past {
public:
    static constexpr std::size_t defaultBudget = 256'000'000;

    /// Replaces a snapshot of the same epoch. Then drops snapshots until the rest fit in `budget` bytes, so that the
    /// gaps grow with age. The first and the latest always stay.
    void add(Snapshot snapshot, std::size_t budget);

    /// By epoch.
    std::span<const std::shared_ptr<const Snapshot>> snapshots() const { return snapshots_; }
    /// The last that is not after `epoch`, or else the first. Null if there is none.
    std::shared_ptr<const Snapshot> at(int epoch) const;
    /// Of the layouts, and of the force models that only the past still needs.
    std::size_t bytes() const;

private:
    std::vector<std::shared_ptr<const Snapshot>> snapshots_;
};

} // namespace driftmap
