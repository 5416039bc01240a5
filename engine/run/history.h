// A run's past, in bounded memory.
#pragma once

#include "engine/run/moment.h"

namespace driftmap {

class History {
public:
    static constexpr std::size_t defaultBudget = 256'000'000;

    /// Replaces a moment of the same epoch. Then drops moments until the rest fit in `budget` bytes, so that the gaps
    /// grow with age. The first and the latest always stay.
    void add(Moment moment, std::size_t budget);

    /// By epoch.
    std::span<const std::shared_ptr<const Moment>> moments() const { return moments_; }
    /// The last that is not after `epoch`, or else the first. Null if there is none.
    std::shared_ptr<const Moment> at(int epoch) const;
    /// Of the layouts, and of the force models that only the past still needs.
    std::size_t bytes() const;

private:
    std::vector<std::shared_ptr<const Moment>> moments_;
};

} // namespace driftmap
