// A few bars that picture a series of features, from a sample of the points.
#pragma once

#include "engine/map/dataset/dataset.h"

namespace driftmap {

/// The means of some features, as a profile from 0 to 1.
std::vector<float> sketchOfFeatures(const Dataset& data, std::span<const Index> features);

} // namespace driftmap
