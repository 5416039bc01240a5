// How one column differs between a selection and the other points, in a few words.
#pragma once

#include "engine/map/dataset/column_values.h"

namespace driftmap {

/// "Response = 1: 22% inside, 12% outside", or the two means of a number. Of two classes it speaks of the "yes", or
/// else of the rarer, and of more classes of the one that gains most inside. Gaps count on neither side. Empty if a
/// side has no values. `selected` is ascending.
std::string outcomeOf(const PointValues& values, std::span<const Index> selected);

} // namespace driftmap
