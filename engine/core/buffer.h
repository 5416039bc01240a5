// A vector for large arrays that are about to be overwritten.
#pragma once

#include <vector>

namespace driftmap {

template <typename T>
struct UnfilledAllocator : std::allocator<T> {
    using std::allocator<T>::allocator;
    void construct(T* /*address*/) {}
};

/// Leaves new entries unset. Zeroing them would be serial, and would pull them all into one core's cache.
template <typename T>
using Buffer = std::vector<T, UnfilledAllocator<T>>;

} // namespace driftmap
