// Seeded randomness that is the same with every standard library and on any thread.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <numeric>
#include <vector>

namespace driftmap {

/// A point's number.
using Index = std::uint32_t;

/// 0 to count − 1.
inline std::vector<Index> allIndices(std::size_t count) {
    std::vector<Index> indices(count);
    std::iota(indices.begin(), indices.end(), Index{0});
    return indices;
}

/// The slot of each number in a permutation: order[slotOf[i]] = i.
inline std::vector<Index> inversePermutation(const std::vector<Index>& order) {
    std::vector<Index> slotOf(order.size());
    for (Index slot = 0; slot < order.size(); ++slot)
        slotOf[order[slot]] = slot;
    return slotOf;
}

/// Mixes a key into a seed, with SplitMix64's finalizer.
constexpr std::uint64_t hashed(std::uint64_t seed, std::uint64_t key) {
    std::uint64_t z = seed + (key + 1) * 0x9E3779B97F4A7C15ULL;
    z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9ULL;
    z = (z ^ (z >> 27)) * 0x94D049BB133111EBULL;
    return z ^ (z >> 31);
}

/// At most `most` row numbers, evenly spread.
inline std::vector<std::size_t> spreadRows(std::size_t rows, std::size_t most) {
    std::vector<std::size_t> chosen(std::min(rows, most));
    for (std::size_t i = 0; i < chosen.size(); ++i) {
        // Anywhere in its stretch, so that a period in the rows cannot hide from the sample.
        const std::size_t first = i * rows / chosen.size();
        chosen[i] = first + hashed(0, i) % ((i + 1) * rows / chosen.size() - first);
    }
    return chosen;
}

class Random {
public:
    explicit Random(std::uint64_t seed, std::uint64_t stream = 0) : seed_(hashed(seed, stream)) {}

    std::uint64_t next() { return hashed(seed_, count_++); }
    /// In [0, bound), for a bound below 2³².
    Index below(std::size_t bound) { return static_cast<Index>(((next() >> 32) * bound) >> 32); }
    /// In [0, 1).
    double uniform() { return static_cast<double>(next() >> 11) * 0x1p-53; }
    float normal() {
        const double radius = std::sqrt(-2 * std::log(1 - uniform()));
        return static_cast<float>(radius * std::cos(2 * std::numbers::pi * uniform()));
    }

    /// 0 to count − 1 in random order.
    std::vector<Index> permutation(std::size_t count) { return draw(count, count); }

    /// At most `most` distinct numbers below `count`, ascending.
    std::vector<Index> sample(std::size_t count, std::size_t most) {
        std::vector<Index> chosen = draw(count, std::min(count, most));
        std::ranges::sort(chosen);
        return chosen;
    }

private:
    std::vector<Index> draw(std::size_t count, std::size_t wanted) {
        std::vector<Index> order = allIndices(count);
        for (std::size_t i = 0; i < wanted; ++i)
            std::swap(order[i], order[i + below(count - i)]);
        order.resize(wanted);
        return order;
    }

    std::uint64_t seed_;
    std::uint64_t count_ = 0;
};

} // namespace driftmap
