// Epochs on a GPU or any other OpenCL device.
#pragma once

#include "engine/embedding/backends/backend.h"

#include <string>

namespace driftmap {

/// What a device cannot do among a plan's choices, such as "immediate updates", or nothing.
std::string beyondDevices(const Plan& plan);

/// Throws DeviceError, now or in an epoch. `width` overrules how many points a work-item repels.
std::shared_ptr<const Backend> openClBackend(Device choice, std::size_t width = 0);

} // namespace driftmap
