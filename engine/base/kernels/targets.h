// The instruction sets that the kernels are compiled for. A kernel's file includes this before Highway.
#pragma once

// From Highway 1.0.4 the bit above HWY_NEON is NEON without AES, which is all that some Arm processors have.
#define DRIFTMAP_NEON_TARGETS (HWY_NEON | HWY_NEON << 1)

// The kernels keep vectors in arrays, which sizeless ones such as SVE's cannot be. The other sets would add nothing.
#define HWY_DISABLED_TARGETS (~(HWY_AVX3 | HWY_AVX2 | HWY_SSE4 | DRIFTMAP_NEON_TARGETS | HWY_EMU128 | HWY_SCALAR))
