// The instruction sets that the kernels are compiled for. A kernel's file includes this before Highway.
#pragma once

// The kernels keep vectors in arrays, which sizeless ones such as SVE's cannot be. The other sets would add nothing.
#define HWY_DISABLED_TARGETS (~(HWY_AVX3 | HWY_AVX2 | HWY_SSE4 | HWY_NEON | HWY_EMU128 | HWY_SCALAR))
