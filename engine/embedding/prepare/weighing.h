// Weighs the columns, brings in those that are not numbers, and tells each one's share of the distances.
#pragma once

#include "engine/embedding/prepare/prepared_data.h"

namespace driftmap {

/// Combines the scaled features with the encoded columns by `data.weights`, and sets `data.shares`. Sparse features
/// must have been weighed and projected already. An encoded column of weight 1 counts as much as the mean feature.
void weighColumns(PreparedData& data, const Naming& naming, const Progress& progress = {});

} // namespace driftmap
