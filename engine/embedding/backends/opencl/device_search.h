// Nearest neighbors on an OpenCL device.
#pragma once

#include "engine/embedding/backends/opencl/device.h"
#include "engine/embedding/neighbors/search.h"
#include "engine/embedding/plan/tuning.h"

namespace driftmap {

/// The rows must fit the device. `leaf` is a power of two, of 64 or more and above the number of neighbors.
NeighborLists searchOnDevice(OpenClDevice& device, const SearchTask& task, const Progress& progress = {},
                             std::size_t leaf = tuning::deviceLeaf);

} // namespace driftmap
