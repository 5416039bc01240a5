// Memory for large arrays, which are filled and walked at random much faster in huge pages.
#pragma once

#include <cstddef>

namespace driftmap {

constexpr std::size_t hugePageBytes = std::size_t{2} << 20;

/// For memory that has not been written yet. The system may ignore it.
void preferHugePages(void* memory, std::size_t bytes);

/// Zeros that take up memory only as they are written. Throws std::bad_alloc.
void* allocateZeroPages(std::size_t bytes);
void releasePages(void* memory, std::size_t bytes);

} // namespace driftmap
