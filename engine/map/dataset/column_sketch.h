// A few bars that picture a column's values, from a sample of the points.
#pragma once

#include "engine/map/dataset/dataset.h"

namespace driftmap {

/// From 0 to 1. Numbers and the lengths of texts give a histogram, and categories their counts, in their order or else
/// the commonest first. `feature` is the column's number among the features, if it is one.
std::vector<float> sketchOfColumn(const Dataset& data, const Column& column, Index feature);

/// The means of some features, as a profile.
std::vector<float> sketchOfFeatures(const Dataset& data, std::span<const Index> features);

} // namespace driftmap
