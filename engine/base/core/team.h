// The threads behind `parallelFor`. Two files implement this, and a program links one: team_openmp.cpp is in the
// library, and team_pool.cpp stands in for it in the Python module and under ThreadSanitizer.
#pragma once

#include <cstddef>
#include <functional>

namespace driftmap {

/// Calls `runChunk` on up to `threads` threads, of which the caller is one, until it says that none of the `chunks` is
/// left. It must not throw. Each calling thread has its own helpers, which are as low in priority as it is.
void runOnTeam(int threads, std::size_t chunks, const std::function<bool()>& runChunk);

} // namespace driftmap
