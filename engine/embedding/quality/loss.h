// The number that a run minimizes.
#pragma once

#include "engine/base/core/progress.h"
#include "engine/embedding/forces/model.h"

namespace driftmap {

/// For each unit of edge weight. Constants are left out, except that plain KL and Frobenius, normalized, are 0 for a
/// perfect map.
double lossOf(const ForceModel& model, const Layout& layout, const Progress& progress = {});

} // namespace driftmap
