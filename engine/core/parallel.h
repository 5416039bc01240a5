// Loops over all cores whose results do not depend on how many cores there are.
#pragma once

#include "engine/core/progress.h"

#include <cstddef>
#include <functional>

namespace driftmap {

/// Zero means all cores.
void setThreadCount(int threads);
int threadCount();

/// Calls `body(begin, end)` on consecutive chunks of `grain` items. The chunks are the same on any number of threads.
/// If some throw, the earliest chunk's exception is passed on.
void parallelFor(std::size_t count, std::size_t grain, const std::function<void(std::size_t, std::size_t)>& body,
                 const Progress& progress = {});

/// Adds up the chunks' results in their order.
double parallelSum(std::size_t count, std::size_t grain, const std::function<double(std::size_t, std::size_t)>& body,
                   const Progress& progress = {});

constexpr std::size_t divideUp(std::size_t count, std::size_t size) {
    return (count + size - 1) / size;
}

} // namespace driftmap
