// Which vector instructions the kernels use. The best that the processor has is chosen at run time.
#pragma once

#include <string>
#include <string_view>

namespace driftmap {

/// Allows nothing above "avx512", "avx2", "sse4" or "portable". Call it only while no kernel runs.
void limitInstructionSet(std::string_view name);

/// The name of the set that a call to a kernel reaches.
std::string instructionSet();

} // namespace driftmap
