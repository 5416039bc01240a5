// Stands in for the team of threads in a copy of the program. It runs each parallel loop on one thread, and at the end
// prints when each began and ended, its chunks, and the address of its caller. cores.py reads that.
#include "engine/base/core/team.h"

#include <array>
#include <chrono>
#include <dlfcn.h>
#include <execinfo.h>
#include <fmt/format.h>
#include <vector>

namespace {

double now() {
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

struct Loop {
    double begin;
    double end;
    std::size_t chunks;
    const char* caller;
};

struct LoopLog {
    std::vector<Loop> loops;

    ~LoopLog() {
        Dl_info program{};
        dladdr(this, &program);
        const double begin = now();
        std::string lines;
        for (const Loop& loop : loops)
            lines += fmt::format("{:.7f} {:.7f} {} {:#x}\n", loop.begin, loop.end, loop.chunks,
                                 loop.caller - static_cast<const char*>(program.dli_fbase));
        std::fputs(lines.c_str(), stdout);
        std::fputs(fmt::format("{:.7f}\n", now() - begin).c_str(), stdout); // which is not the program's time
    }
} loopLog;

} // namespace

void driftmap::runOnTeam(int /*threads*/, std::size_t chunks, const std::function<bool()>& runChunk) {
    const double begin = now();
    std::array<void*, 3> callers{};
    backtrace(callers.data(), callers.size());
    while (runChunk()) {
    }
    loopLog.loops.push_back({begin, now(), chunks, static_cast<const char*>(callers.back())});
}
