// Shrinks a team of threads while other work takes its cores.
#pragma once

#include <algorithm>

namespace driftmap {

/// An OpenMP loop ends only when every thread of its team has come by, and the others spin meanwhile. A thread without
/// a core thus stalls each loop for a time slice, which is longer than most loops of an epoch. The cure is exponential
/// backoff: stalls halve the team, and it doubles again after a pause that grows for as long as the stalls come back.
/// All times are in seconds.
class TeamLimit {
public:
    /// How many of the `wanted` threads a loop that begins `now` should use.
    int threads(int wanted, double now) {
        if (halvings_ > 0 && now >= changedAt_ + pause_) {
            --halvings_;
            changedAt_ = now;
        }
        return std::max(1, wanted >> halvings_);
    }

    /// Records that a loop on several threads has just ended, and that for `stall` it only waited for one of them.
    void record(double stall, double now) {
        if (stall < shortestStall)
            return;
        // A leaky bucket: stalls count once they take more than the tolerated share of the time.
        debt_ = std::max(0.0, debt_ - toleratedShare * (now - stall - stalledAt_)) + stall;
        stalledAt_ = now;
        if (debt_ < mostDebt)
            return;
        const bool cameBack = now - changedAt_ < longestPause / 4;
        pause_ = cameBack ? std::min(2 * pause_, longestPause) : shortestPause;
        ++halvings_;
        changedAt_ = now;
        debt_ = 0;
    }

private:
    static constexpr double shortestStall = 0.5e-3; // waking a sleeping thread takes less
    static constexpr double toleratedShare = 0.2;
    static constexpr double mostDebt = 10e-3;
    static constexpr double shortestPause = 0.05;
    static constexpr double longestPause = 0.8;

    int halvings_ = 0;
    double pause_ = shortestPause;
    double changedAt_ = -longestPause;
    double debt_ = 0;
    double stalledAt_ = 0;
};

} // namespace driftmap
