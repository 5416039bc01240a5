// UMAP's fit of the kernel's two scalars.
#pragma once

#include <utility>

namespace driftmap {

/// The a and b for which 1 / (1 + a d²ᵇ) is closest to a curve that is 1 up to `minDist` and then decays over `spread`.
std::pair<double, double> fitScalars(double minDist, double spread);

} // namespace driftmap
