// Epochs on the processor's cores, with the kernels of engine/base/kernels.
#pragma once

#include "engine/embedding/backends/backend.h"

namespace driftmap {

std::shared_ptr<const Backend> cpuBackend();

} // namespace driftmap
