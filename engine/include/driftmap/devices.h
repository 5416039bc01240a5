// The hardware that epochs can run on.
#pragma once

#include <string>
#include <vector>

namespace driftmap {

struct DeviceInfo {
    std::string name; ///< as the setting `device` takes it, such as "opencl:0"
    std::string description;
};

/// The CPU first. If there is no OpenCL device, `whyNone` gets the reason.
std::vector<DeviceInfo> devices(std::string* whyNone = nullptr);

} // namespace driftmap
