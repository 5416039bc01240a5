// Exact neighbors on an OpenCL device.
#pragma once

#include "engine/base/kernels/dense.h"
#include "engine/embedding/backends/opencl/device.h"
#include "engine/embedding/neighbors/lists.h"

namespace driftmap {

/// As searchTree. The rows go through the device in blocks, so they need not all fit.
NeighborLists searchOnDevice(OpenClDevice& device, const Matrix& rows, std::span<const Index> points, RowSum sum,
                             std::size_t k, const Progress& progress = {}, std::size_t blockSize = 4096);

} // namespace driftmap
