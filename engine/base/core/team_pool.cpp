// The team as a pool of our own, for where OpenMP cannot go.
#include "engine/base/core/per_thread.h"
#include "engine/base/core/team.h"
#include "engine/base/core/thread_pool.h"

#include <algorithm>

namespace driftmap {

void runOnTeam(int threads, std::size_t chunks, const std::function<bool()>& runChunk) {
    const int helpers = int(std::min(chunks, std::size_t(threads))) - 1;
    ofThisThread<ThreadPool>().run(helpers, [&] {
        while (runChunk()) {
        }
    });
}

} // namespace driftmap
