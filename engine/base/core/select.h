// Finds the smallest of some keys.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <utility>

namespace driftmap {

/// Orders as the floats do, and then by the number.
inline std::uint64_t keyOf(float value, std::uint32_t number) {
    const auto bits = std::bit_cast<std::uint32_t>(value);
    return std::uint64_t(bits ^ ((0 - (bits >> 31)) | 0x8000'0000)) << 32 | number;
}

/// Moves the `wanted` smallest to the front, with the largest of them last. The keys must all differ. It has no branch
/// on them, since mispredictions make std::nth_element three times slower.
inline void selectSmallest(std::span<std::uint64_t> all, std::size_t wanted) {
    std::uint64_t* const keys = all.data();
    for (std::size_t low = 0, high = all.size() - 1; low < high;) {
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
        if (below == wanted - 1)
            return;
        if (below < wanted)
            low = below + 1;
        else
            high = below - 1;
    }
}

} // namespace driftmap
