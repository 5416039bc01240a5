#include "engine/base/core/parallel.h"

#include "engine/base/core/team.h"
#include "engine/base/platform/resources.h"

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <exception>
#include <mutex>
#include <numeric>
#include <utility>
#include <vector>

namespace driftmap {

namespace {
thread_local int scopedThreads = 0;
}

int defaultThreadCount() {
    const char* variable = std::getenv("OMP_NUM_THREADS"); // of a list, the first counts
    const long asked = variable ? std::strtol(variable, nullptr, 10) : 0;
    return int(std::min<long>(asked > 0 ? asked : usableCores(), mostThreads));
}

int threadCount() {
    return scopedThreads > 0 ? scopedThreads : defaultThreadCount();
}

ThreadScope::ThreadScope(int threads)
    : outer_(std::exchange(scopedThreads, threads > 0 ? threads : defaultThreadCount())) {}

ThreadScope::~ThreadScope() {
    scopedThreads = outer_;
}

void parallelFor(std::size_t count, std::size_t grain, const std::function<void(std::size_t, std::size_t)>& body,
                 const Progress& progress) {
    const std::size_t chunks = divideUp(count, grain);
    std::atomic<std::size_t> next = 0;
    std::mutex mutex;
    std::size_t failedChunk = chunks;
    std::exception_ptr failure;
    const auto runChunk = [&] {
        const std::size_t chunk = next++;
        if (chunk >= chunks)
            return false;
        try {
            progress.report(static_cast<double>(chunk) / static_cast<double>(chunks));
            body(chunk * grain, std::min(count, (chunk + 1) * grain));
        } catch (...) {
            next = chunks; // earlier chunks are already under way, and finish
            const std::scoped_lock lock(mutex);
            if (chunk < failedChunk) {
                failedChunk = chunk;
                failure = std::current_exception();
            }
        }
        return true;
    };
    if (const int threads = chunks > 1 ? threadCount() : 1; threads > 1) {
        runOnTeam(threads, chunks, [&] {
            const ThreadScope alone(1); // a loop within a loop stays on its thread
            return runChunk();
        });
    } else {
        while (runChunk()) {
        }
    }
    if (failure)
        std::rethrow_exception(failure);
}

double parallelSum(std::size_t count, std::size_t grain, const std::function<double(std::size_t, std::size_t)>& body,
                   const Progress& progress) {
    std::vector<double> sums(divideUp(count, grain));
    parallelFor(
        count, grain, [&](std::size_t begin, std::size_t end) { sums[begin / grain] = body(begin, end); }, progress);
    return std::accumulate(sums.begin(), sums.end(), 0.0);
}

} // namespace driftmap
