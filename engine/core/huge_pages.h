// Large arrays are filled, and walked at random, much faster in huge pages.
#pragma once

#include <cstdint>
#include <sys/mman.h>

namespace driftmap {

constexpr std::size_t hugePageBytes = std::size_t{2} << 20;

/// For memory that has not been written yet. The system may ignore it.
inline void preferHugePages(void* memory, std::size_t bytes) {
    const std::size_t skipped = -reinterpret_cast<std::uintptr_t>(memory) % hugePageBytes;
    if (bytes >= skipped + hugePageBytes)
        madvise(static_cast<char*>(memory) + skipped, bytes - skipped, MADV_HUGEPAGE);
}

} // namespace driftmap
