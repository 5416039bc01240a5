#include "engine/core/parallel.h"

#include <algorithm>
#include <exception>
#include <numeric>
#include <omp.h>
#include <vector>

namespace driftmap {

namespace {
std::atomic<int> chosenThreads = 0;
}

void setThreadCount(int threads) {
    chosenThreads = threads;
}

int threadCount() {
    const int chosen = chosenThreads;
    return chosen > 0 ? chosen : omp_get_max_threads();
}

void parallelFor(std::size_t count, std::size_t grain, const std::function<void(std::size_t, std::size_t)>& body,
                 const Progress& progress) {
    const std::size_t chunks = divideUp(count, grain);
    std::atomic<std::size_t> next = 0;
    std::mutex mutex;
    std::size_t failedChunk = chunks;
    std::exception_ptr failure;
    const auto work = [&] {
        for (std::size_t chunk = next++; chunk < chunks; chunk = next++) {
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
        }
    };
    if (chunks > 1 && threadCount() > 1 && omp_in_parallel() == 0) {
#pragma omp parallel num_threads(threadCount())
        work();
    } else {
        work();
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
