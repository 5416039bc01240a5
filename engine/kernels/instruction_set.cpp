#include "engine/kernels/instruction_set.h"

#include "engine/core/error.h"

#include <array>
#include <fmt/core.h>
#include <hwy/targets.h>

namespace driftmap {

namespace {
constexpr std::array<std::pair<std::string_view, std::int64_t>, 4> namedTargets{
    {{"avx512", HWY_AVX3}, {"avx2", HWY_AVX2}, {"sse4", HWY_SSE4}, {"portable", HWY_STATIC_TARGET}}};
}

void limitInstructionSet(std::string_view name) {
    for (const auto& [known, target] : namedTargets) {
        if (known == name) {
            hwy::DisableTargets(target - 1); // better targets have lower bits
            return;
        }
    }
    throw UsageError(fmt::format("The instruction set must be avx512, avx2, sse4 or portable, not \"{}\".", name));
}

std::string instructionSet() {
    const std::int64_t usable = hwy::SupportedTargets() & HWY_TARGETS;
    for (const auto& [name, target] : namedTargets)
        if ((usable & target) != 0)
            return std::string(name);
    return "portable";
}

} // namespace driftmap
