// Turns sparse rows and raw counts into a few dense columns, without ever filling in their zeros.
#pragma once

#include "engine/prepare/prepared_data.h"

namespace driftmap {

/// Whether the features are genes, and hold whole numbers only.
bool holdsCounts(const NumericData& data);

/// Whether the features are dense, or so narrow and few that they are better treated as any other data.
bool isBetterDense(const NumericData& data);
void densify(NumericData& data);

/// Sets `data.reduced`. Counts are first brought to equal totals and logarithms, and cut to their most variable
/// columns.
void reduceSparse(PreparedData& data, const Preprocessing& preprocessing, const Naming& naming,
                  const Progress& progress = {});

} // namespace driftmap
