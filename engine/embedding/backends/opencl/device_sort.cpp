#include "engine/embedding/backends/opencl/device_sort.h"

#include "engine/base/core/parallel.h"
#include "opencl_sources.h"

#include <algorithm>

namespace driftmap {

DeviceKeys::DeviceKeys(OpenClDevice& device, std::size_t wanted) : count(deviceCount(wanted)) {
    keys = device.allocate(wanted * sizeof(cl_ulong));
    spare = device.allocate(wanted * sizeof(cl_ulong));
}

void DeviceKeys::sort(OpenClDevice& device, std::size_t span) {
    constexpr std::size_t share = 8;
    const auto kernel = [&](const char* name) {
        return device.kernel(sortSource, "-DSHARE=" + std::to_string(share), name);
    };
    kernel("sortShares").each(divideUp(count, share), keys, count, spare);
    keys.swap(spare);
    for (std::size_t run = share; run < std::min<std::size_t>(span, count); run *= 2) {
        kernel("mergeRuns").each(divideUp(count, share), keys, count, cl_uint(run), spare);
        keys.swap(spare);
    }
}

} // namespace driftmap
