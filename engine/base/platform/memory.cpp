#include "engine/base/platform/memory.h"

#include "engine/base/platform/system.h"

#include <cstdint>
#include <cstdlib>
#include <new>

#if DRIFTMAP_LINUX
#include <sys/mman.h>
#endif

namespace driftmap {

#if DRIFTMAP_LINUX

void preferHugePages(void* memory, std::size_t bytes) {
    const std::size_t skipped = -reinterpret_cast<std::uintptr_t>(memory) % hugePageBytes;
    if (bytes >= skipped + hugePageBytes)
        madvise(static_cast<char*>(memory) + skipped, bytes - skipped, MADV_HUGEPAGE);
}

void* allocateZeroPages(std::size_t bytes) {
    void* memory = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED)
        throw std::bad_alloc();
    preferHugePages(memory, bytes);
    return memory;
}

void releasePages(void* memory, std::size_t bytes) {
    munmap(memory, bytes);
}

#else

void preferHugePages(void* /*memory*/, std::size_t /*bytes*/) {}

void* allocateZeroPages(std::size_t bytes) {
    void* memory = std::calloc(bytes, 1);
    if (!memory)
        throw std::bad_alloc();
    return memory;
}

void releasePages(void* memory, std::size_t /*bytes*/) {
    std::free(memory);
}

#endif

} // namespace driftmap
