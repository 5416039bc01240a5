// The nearest few of the candidates that a search meets.
#pragma once

#include "engine/core/random.h"

#include <bit>
#include <limits>
#include <utility>

namespace driftmap {

/// Ties are broken at random, differently for each owner, so that the order of the rows never shapes the graph.
class NearestCandidates {
public:
    NearestCandidates(Index owner, std::size_t wanted) : salt_(static_cast<Index>(hashed(0, owner))), wanted_(wanted) {
        keys_.reserve(2 * wanted);
    }

    /// No candidate beyond this ranking distance can get in.
    float limit() const { return limit_; }

    void offer(float distance, Index candidate) {
        if (distance > limit_)
            return;
        // Floats that are not negative order as their bits do.
        const std::uint64_t bits = std::bit_cast<std::uint32_t>(distance > 0 ? distance : 0.0F);
        keys_.push_back(bits << 32 | folded((candidate ^ salt_) * scramble) * scramble);
        if (keys_.size() == 2 * wanted_)
            trim();
    }

    /// Drops all but the nearest, and tightens the limit.
    void trim() {
        if (keys_.size() < wanted_)
            return;
        selectSmallest();
        keys_.resize(wanted_);
        limit_ = rankingDistance(wanted_ - 1);
    }

    /// Leaves the nearest, in order.
    void finish() {
        trim();
        std::ranges::sort(keys_);
    }

    std::size_t size() const { return keys_.size(); }
    float rankingDistance(std::size_t rank) const {
        return std::bit_cast<float>(static_cast<std::uint32_t>(keys_[rank] >> 32));
    }
    Index index(std::size_t rank) const {
        return (folded(static_cast<Index>(keys_[rank]) * unscramble) * unscramble) ^ salt_;
    }

private:
    static constexpr Index scramble = 0x9E3779B1;
    static constexpr Index unscramble = 0x0E8B2F51;
    static_assert(Index(scramble * unscramble) == 1);

    /// Its own inverse. Multiplying alone would pick rows in a regular pattern.
    static constexpr Index folded(Index value) { return value ^ value >> 16; }

    /// Quickselect with no branch on the keys, which are all different. Mispredictions make std::nth_element 3 times
    /// slower.
    void selectSmallest() {
        std::uint64_t* const keys = keys_.data();
        for (std::size_t low = 0, high = keys_.size() - 1; low < high;) {
            const std::size_t middle = (low + high) / 2;
            const auto [least, most] = std::minmax({keys[low], keys[middle]});
            const std::uint64_t pivot = std::clamp(keys[high], least, most);
            std::swap(keys[high], keys[pivot == keys[low] ? low : pivot == keys[middle] ? middle : high]);
            std::size_t below = low;
            for (std::size_t at = low; at < high; ++at) {
                const std::uint64_t key = std::exchange(keys[at], keys[below]);
                keys[below] = key;
                below += key < pivot ? 1 : 0;
            }
            std::swap(keys[below], keys[high]);
            if (below == wanted_ - 1)
                return;
            if (below < wanted_)
                low = below + 1;
            else
                high = below - 1;
        }
    }

    Index salt_;
    std::size_t wanted_;
    float limit_ = std::numeric_limits<float>::max();
    std::vector<std::uint64_t> keys_;
};

} // namespace driftmap
