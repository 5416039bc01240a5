// Sorting on a device, on which its tree, its search and its affinities stand.
#pragma once

#include "engine/embedding/backends/opencl/device.h"

namespace driftmap {

/// Keys of 64 bits, with the room to sort them.
struct DeviceKeys {
    DeviceMemory keys;
    DeviceMemory spare;
    cl_uint count;

    /// Throws DeviceError if they are too many.
    DeviceKeys(OpenClDevice& device, std::size_t wanted);
    /// Each stretch of `span` by itself, which is a power of two from 8 on. The two memories may change places.
    void sort(OpenClDevice& device, std::size_t span = std::size_t{1} << 31);
};

} // namespace driftmap
