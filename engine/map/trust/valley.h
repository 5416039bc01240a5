// Looks for a dip in the density of rows along a line.
#pragma once

#include <array>
#include <span>

namespace driftmap {

/// Rows counted by where they lie on the line from the middle of one set, at 0, to that of another, at 1.
struct Profile {
    static constexpr std::size_t bins = 48;
    static constexpr double low = -0.5;
    static constexpr double high = 1.5;
    enum Source { First, Second, Others };

    std::array<std::array<int, bins>, 3> counts{}; ///< by source

    void add(Source source, double position);
    int total(std::size_t bin) const { return counts[First][bin] + counts[Second][bin] + counts[Others][bin]; }
};

/// The stretch between the two middles whose rows are most surely sparser than those on both sides of it.
struct Valley {
    /// By how many standard errors the density lies below `tuning::valleyShare` of the lower peak's. The best of many
    /// stretches is taken, so this gives no p-value.
    double evidence = 0;
    double share = 1;      ///< its density over the lower peak's
    std::size_t begin = 0; ///< in bins
    std::size_t end = 0;
};

Valley deepestValley(const Profile& profile);

} // namespace driftmap
