// Affinities on an OpenCL device.
#pragma once

#include "engine/embedding/affinity/affinities.h"
#include "engine/embedding/backends/opencl/device.h"

namespace driftmap {

/// As buildAffinities.
Graph affinitiesOnDevice(OpenClDevice& device, const NeighborLists& lists, const AffinityPlan& plan);

} // namespace driftmap
