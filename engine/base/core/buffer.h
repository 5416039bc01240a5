// A vector for large arrays that are about to be overwritten.
#pragma once

#include "engine/base/platform/memory.h"

#include <new>
#include <vector>

namespace driftmap {

template <typename T>
struct UnfilledAllocator : std::allocator<T> {
    using std::allocator<T>::allocator;
    void construct(T* /*address*/) {}
    T* allocate(std::size_t count) {
        T* const memory = std::allocator<T>::allocate(count);
        preferHugePages(memory, count * sizeof(T));
        return memory;
    }
};

/// Leaves new entries unset. Zeroing them would be serial, and would pull them all into one core's cache.
template <typename T>
using Buffer = std::vector<T, UnfilledAllocator<T>>;

/// The same, beginning at a cache line. A vector register that straddles two takes two loads.
template <typename T>
struct AlignedAllocator : UnfilledAllocator<T> {
    static constexpr std::align_val_t cacheLine{64};

    T* allocate(std::size_t count) { return static_cast<T*>(operator new(count * sizeof(T), cacheLine)); }
    void deallocate(T* memory, std::size_t /*count*/) { operator delete(memory, cacheLine); }
};

} // namespace driftmap
