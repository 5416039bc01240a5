#include "engine/base/kernels/instruction_set.h"

#include "engine/base/core/error.h"
#include "engine/base/core/text.h"
#include "engine/base/kernels/targets.h"

#include <array>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/base/kernels/instruction_set.cpp"
#include <hwy/foreach_target.h> // compiles this file once for each instruction set

#include <hwy/highway.h>

namespace driftmap::HWY_NAMESPACE {

std::int64_t dispatchedTarget() {
    return HWY_TARGET;
}

} // namespace driftmap::HWY_NAMESPACE

#if HWY_ONCE
namespace driftmap {

HWY_EXPORT(dispatchedTarget);

namespace {
constexpr std::array<std::pair<std::string_view, std::int64_t>, 5> namedTargets{{{"avx512", HWY_AVX3},
                                                                                 {"avx2", HWY_AVX2},
                                                                                 {"sse4", HWY_SSE4},
                                                                                 {"neon", DRIFTMAP_NEON_TARGETS},
                                                                                 {"portable", HWY_STATIC_TARGET}}};
}

void limitInstructionSet(std::string_view name) {
    for (const auto& [known, target] : namedTargets) {
        if (known == name) {
            const std::int64_t better = (target & -target) - 1; // which have the lower bits
            hwy::DisableTargets(target == HWY_AVX3 ? 0 : better);
            hwy::GetChosenTarget().Update(hwy::SupportedTargets());
            return;
        }
    }
    throw UsageError("The instruction set must be avx512, avx2, sse4, neon or portable, not " + excerpt(name) + '.');
}

std::string instructionSet() {
    const std::int64_t dispatched = HWY_DYNAMIC_DISPATCH(dispatchedTarget)();
    for (const auto& [name, target] : namedTargets)
        if ((target & dispatched) != 0)
            return std::string(name);
    return "portable";
}

} // namespace driftmap
#endif
