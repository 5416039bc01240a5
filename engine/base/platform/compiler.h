// The extensions of GCC and Clang that make hot loops faster, each with a fallback in standard C++.
#pragma once

#include <array>
#include <cstring>

#if defined(__GNUC__) && !defined(DRIFTMAP_PORTABLE)
#define DRIFTMAP_GNU_EXTENSIONS 1
#else
#define DRIFTMAP_GNU_EXTENSIONS 0
#endif

namespace driftmap {

inline void prefetchForReading([[maybe_unused]] const void* address) {
#if DRIFTMAP_GNU_EXTENSIONS
    __builtin_prefetch(address, 0, 2);
#endif
}

inline void prefetchForWriting([[maybe_unused]] const void* address) {
#if DRIFTMAP_GNU_EXTENSIONS
    __builtin_prefetch(address, 1);
#endif
}

/// Tells the processor that this thread is spinning.
inline void spinPause() {
#if DRIFTMAP_GNU_EXTENSIONS && (defined(__x86_64__) || defined(__i386__))
    __builtin_ia32_pause();
#elif DRIFTMAP_GNU_EXTENSIONS && defined(__aarch64__)
    asm volatile("yield");
#endif
}

#if DRIFTMAP_GNU_EXTENSIONS

/// Four floats in one register, with arithmetic on all at once.
using FourFloats = float __attribute__((vector_size(4 * sizeof(float))));

#else

struct FourFloats : std::array<float, 4> {
    template <typename Lane>
    static FourFloats of(const Lane& lane) {
        return {{lane(0), lane(1), lane(2), lane(3)}};
    }
    friend FourFloats operator+(FourFloats a, FourFloats b) {
        return of([&](int k) { return a[k] + b[k]; });
    }
    friend FourFloats operator-(FourFloats a, FourFloats b) {
        return of([&](int k) { return a[k] - b[k]; });
    }
    friend FourFloats operator*(FourFloats a, FourFloats b) {
        return of([&](int k) { return a[k] * b[k]; });
    }
    friend FourFloats operator*(float factor, FourFloats a) {
        return of([&](int k) { return factor * a[k]; });
    }
    friend FourFloats operator/(FourFloats a, float divisor) {
        return of([&](int k) { return a[k] / divisor; });
    }
    FourFloats& operator+=(FourFloats other) { return *this = *this + other; }
};

#endif

/// From an address of any alignment.
inline FourFloats loadFourFloats(const float* values) {
    FourFloats four;
    std::memcpy(&four, values, sizeof four);
    return four;
}

} // namespace driftmap
