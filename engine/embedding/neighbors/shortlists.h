// The nearest candidates so far of many rows, to which any thread may add.
#pragma once

#include "engine/base/core/buffer.h"
#include "engine/base/core/parallel.h"
#include "engine/base/kernels/dense.h"
#include "engine/base/platform/compiler.h"
#include "engine/base/platform/memory.h"
#include "engine/embedding/neighbors/nearest_candidates.h"

#include <atomic>

namespace driftmap {

/// What a list ends with does not depend on the order of the offers, as long as a pair always comes at one distance.
class Shortlists {
public:
    Shortlists(std::size_t rows, std::size_t length)
        : length_(length), room_(divideUp(length, keysAtOnce) * keysAtOnce), keys_(rows * room_), gates_(rows) {
        preferHugePages(keys_.data(), keys_.size() * sizeof(std::uint64_t));
        parallelFor(rows, grainFor(rows, 8192), [this](std::size_t begin, std::size_t end) {
            std::fill(keys_.data() + begin * room_, keys_.data() + end * room_, empty);
        });
    }

    std::size_t size() const { return gates_.size(); }
    std::size_t length() const { return length_; }

    /// No candidate beyond this can get in.
    float limit(Index row) const { return gates_[row].limit.load(std::memory_order_relaxed); }
    void setLimit(Index row, float value) { gates_[row].limit.store(value, std::memory_order_relaxed); }

    void prefetch(Index row) const {
        for (std::size_t rank = 0; rank < std::min<std::size_t>(length_, 32); rank += 8)
            prefetchForWriting(&keys_[row * room_ + rank]);
    }

    void offer(Index row, float distance, Index candidate) {
        const std::uint64_t key = CandidateCoder(row).key(distance, candidate);
        std::uint64_t* const keys = &keys_[row * room_];
        Gate& gate = gates_[row];
        while (gate.busy.test_and_set(std::memory_order_acquire)) {
        }
        insertKey(keys, room_, key);
        setLimit(row, std::min(limit(row), CandidateCoder::distance(keys[length_ - 1]))); // an empty key's is NaN
        gate.busy.clear(std::memory_order_release);
    }

    /// These two are for when no one is adding.
    Index candidate(Index row, std::size_t rank) const {
        return CandidateCoder(row).candidate(keys_[row * room_ + rank]);
    }
    float distance(Index row, std::size_t rank) const { return CandidateCoder::distance(keys_[row * room_ + rank]); }

private:
    static constexpr std::uint64_t empty = std::numeric_limits<std::int64_t>::max();

    struct Gate {
        std::atomic<float> limit = std::numeric_limits<float>::max();
        std::atomic_flag busy;
    };

    std::size_t length_;
    std::size_t room_;
    std::vector<std::uint64_t, AlignedAllocator<std::uint64_t>> keys_;
    std::vector<Gate> gates_;
};

} // namespace driftmap
