// Keeps what is slow to compute from a text or a picture, in a folder that only the user can read.
#pragma once

#include "engine/base/core/progress.h"
#include "engine/base/core/random.h"

#include <array>
#include <functional>
#include <span>

namespace driftmap {

using CacheKey = std::array<char, 20>;

CacheKey cacheKeyOf(std::string_view content);

/// Beyond this many bytes, the files that have gone unused longest are removed.
constexpr std::uint64_t cacheBound = 2'000'000'000;

struct RecordCache {
    std::string kind;      ///< all that a record depends on besides its key
    std::size_t pieceSize; ///< so many new records are kept at a time, and outlast a cancellation

    /// Fills `records`, which has an equal part for each key. `make` must fill those that it is given the numbers of,
    /// which are the first with each key that the cache lacks. A single record is neither looked up nor kept.
    void fill(std::span<const CacheKey> keys, std::span<std::byte> records,
              const std::function<void(std::span<const Index>, const Progress&)>& make, const Progress& progress) const;
};

} // namespace driftmap
