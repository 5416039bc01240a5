// Epochs on the processor's cores, with the kernels of engine/kernels.
#pragma once

#include "engine/backends/backend.h"

namespace driftmap {

std::shared_ptr<const Backend> cpuBackend();

} // namespace driftmap
