// Cuts a data set down to some of its points.
#pragma once

#include "engine/dataset/dataset.h"

namespace driftmap {

/// `points` must be ascending. A graph keeps the edges among them, and throws InputError if there are none.
void keepPoints(Dataset& data, std::span<const Index> points);

} // namespace driftmap
