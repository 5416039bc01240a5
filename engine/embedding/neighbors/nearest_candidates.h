// The nearest few of the candidates that a search meets.
#pragma once

#include "engine/base/core/random.h"
#include "engine/base/core/select.h"

#include <bit>
#include <limits>
#include <utility>

namespace driftmap {

/// A candidate and its distance as one key. Ties are broken at random, differently for each owner, so that the order of
/// the rows never shapes the graph.
class CandidateCoder {
public:
    explicit CandidateCoder(Index owner) : salt_(folded((owner + 1) * scramble) * scramble) {}

    /// Floats that are not negative order as their bits do.
    std::uint64_t key(float distance, Index candidate) const {
        return std::uint64_t{std::bit_cast<std::uint32_t>(distance > 0 ? distance : 0.0F)} << 32 |
               folded((candidate ^ salt_) * scramble) * scramble;
    }
    static float distance(std::uint64_t key) { return std::bit_cast<float>(static_cast<std::uint32_t>(key >> 32)); }
    Index candidate(std::uint64_t key) const {
        return (folded(static_cast<Index>(key) * unscramble) * unscramble) ^ salt_;
    }

private:
    static constexpr Index scramble = 0x9E3779B1;
    static constexpr Index unscramble = 0x0E8B2F51;
    static_assert(Index(scramble * unscramble) == 1);
    /// Its own inverse. Multiplying alone would pick rows in a regular pattern.
    static constexpr Index folded(Index value) { return value ^ value >> 16; }

    Index salt_;
};

class NearestCandidates {
public:
    NearestCandidates(Index owner, std::size_t wanted) : coder_(owner), wanted_(wanted) { keys_.reserve(2 * wanted); }

    /// No candidate beyond this ranking distance can get in.
    float limit() const { return limit_; }

    void offer(float distance, Index candidate) {
        if (distance > limit_)
            return;
        keys_.push_back(coder_.key(distance, candidate));
        if (keys_.size() == 2 * wanted_)
            trim();
    }

    /// Drops all but the nearest, and tightens the limit.
    void trim() {
        if (keys_.size() < wanted_)
            return;
        selectSmallest(keys_, wanted_);
        keys_.resize(wanted_);
        limit_ = rankingDistance(wanted_ - 1);
    }

    /// Leaves the nearest, in order.
    void finish() {
        trim();
        std::ranges::sort(keys_);
    }

    std::size_t size() const { return keys_.size(); }
    float rankingDistance(std::size_t rank) const { return CandidateCoder::distance(keys_[rank]); }
    Index index(std::size_t rank) const { return coder_.candidate(keys_[rank]); }

private:
    CandidateCoder coder_;
    std::size_t wanted_;
    float limit_ = std::numeric_limits<float>::max();
    std::vector<std::uint64_t> keys_;
};

} // namespace driftmap
