// Parallel loops whose results do not depend on the number of threads.
#pragma once

#include "engine/base/core/progress.h"

#include <algorithm>
#include <cstddef>
#include <functional>

namespace driftmap {

constexpr int mostThreads = 1024;

/// OMP_NUM_THREADS if it is set, and else the cores that CPU affinity and a control group's quota allow.
int defaultThreadCount();

/// How many threads the loops that the calling thread starts may use.
int threadCount();

/// Sets that number, for the calling thread alone and for as long as it lives. Zero means the default.
class ThreadScope {
public:
    explicit ThreadScope(int threads);
    ThreadScope(const ThreadScope&) = delete;
    ThreadScope& operator=(const ThreadScope&) = delete;
    ~ThreadScope();

private:
    int outer_;
};

/// Calls `body(begin, end)` on consecutive chunks of `grain` items. The chunks are the same on any number of threads.
/// If some throw, the earliest chunk's exception is passed on.
void parallelFor(std::size_t count, std::size_t grain, const std::function<void(std::size_t, std::size_t)>& body,
                 const Progress& progress = {});

/// Adds up the chunks' results in their order.
double parallelSum(std::size_t count, std::size_t grain, const std::function<double(std::size_t, std::size_t)>& body,
                   const Progress& progress = {});

/// A grain of at most `most` that leaves enough chunks for many cores, for work that is worth a thread even in small
/// pieces.
constexpr std::size_t grainFor(std::size_t count, std::size_t most) {
    return std::clamp<std::size_t>(count / 64, 1, most);
}

/// Calls `body(i)` for each item, for work that is light for each.
template <typename Body>
void parallelEach(std::size_t count, const Body& body, const Progress& progress = {}) {
    const auto some = [&body](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i)
            body(i);
    };
    parallelFor(count, std::clamp<std::size_t>(count / 128, 512, 16'384), some, progress);
}

constexpr std::size_t divideUp(std::size_t count, std::size_t size) {
    return (count + size - 1) / size;
}

} // namespace driftmap
