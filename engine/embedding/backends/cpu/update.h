// Turns forces into steps.
#pragma once

#include "engine/embedding/backends/backend.h"

#include <functional>

namespace driftmap {

/// Writes one axis of the forces on `count` points from `begin` on.
using ForceSource = std::function<void(int axis, std::size_t begin, std::size_t count, float* forces)>;

Motion applyForces(const Motion& state, std::span<const float> degrees, const StepRule& rule,
                   const ComponentPacking* packing, const ForceSource& source);

} // namespace driftmap
