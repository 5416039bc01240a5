// The team as an OpenMP parallel region.
#include "engine/base/core/stopwatch.h"
#include "engine/base/core/team.h"
#include "engine/base/core/team_limit.h"
#include "engine/base/platform/resources.h"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

namespace driftmap {

namespace {

/// A loop that has run for this long can afford a stall, so it goes on with all threads even if the cores are busy.
constexpr double longLoopSeconds = 0.03;

/// How many more threads to start: all that are `wanted`, or half of what the system gives, to leave some for others.
int countStartableThreads(int wanted) {
    std::mutex gate; // and not a latch, whose wake-up MinGW's library can lose
    std::unique_lock counting(gate);
    std::vector<std::thread> started;
    started.reserve(std::size_t(wanted));
    int startable = wanted;
    try {
        while (int(started.size()) < wanted)
            started.emplace_back([&gate] { const std::scoped_lock passing(gate); });
    } catch (const std::exception&) {
        startable = int(started.size()) / 2;
    }
    counting.unlock();
    for (std::thread& thread : started)
        thread.join();
    return startable;
}

/// OpenMP ends the process if it cannot start a thread, so a team larger than any before is tried out first.
int startableTeam(int wanted) {
    thread_local int tried = 1;
    thread_local int granted = 1;
    if (wanted > tried) {
        tried = wanted;
        granted += countStartableThreads(wanted - granted);
    }
    return std::min(wanted, granted);
}

/// Spins briefly until no thread is `working`, and offers the core to others meanwhile. Once a process has more OpenMP
/// threads than cores, idle ones included, libgomp sleeps at a barrier almost at once, and waking costs as much as a
/// short loop. Threads that reach the barrier together do not sleep.
void awaitTeam(const std::atomic<int>& working) {
    constexpr double spinSeconds = 200e-6;
    for (const Stopwatch clock; working > 0 && clock.seconds() < spinSeconds;)
        std::this_thread::yield();
}

/// Runs chunks on `threads` until none is left or `seconds` are over. Returns the stall: by how many seconds the region
/// outlasted the work of its busiest thread.
double runRegion(int threads, const std::function<bool()>& runChunk, double seconds = INFINITY) {
    const Stopwatch region;
    double busiest = 0;
    std::atomic<int> working = threads;
    const bool yields = hasLoweredItsPriority();
#pragma omp parallel num_threads(threads) reduction(max : busiest)
    {
        if (yields) // LLVM's helpers may have been started for another caller, and on Windows none inherits a priority
            lowerThreadPriority();
        const Stopwatch work;
        while (runChunk() && (std::isinf(seconds) || region.seconds() < seconds)) {
        }
        busiest = work.seconds();
        --working;
        awaitTeam(working);
    }
    return region.seconds() - busiest;
}

} // namespace

// The team does not shrink to the number of chunks, since libgomp would end the spare threads and start them again.
void runOnTeam(int threads, std::size_t /*chunks*/, const std::function<bool()>& runChunk) {
    thread_local const Stopwatch clock;
    thread_local TeamLimit limit;
    const int whole = startableTeam(threads);
    const int team = limit.threads(whole, clock.seconds());
    const bool isReduced = team < whole;

    const double stall = runRegion(team, runChunk, isReduced ? longLoopSeconds : INFINITY);
    if (team > 1)
        limit.record(stall, clock.seconds());
    if (isReduced && runChunk())
        runRegion(whole, runChunk);
}

} // namespace driftmap
