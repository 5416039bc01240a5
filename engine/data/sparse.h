// Turns sparse rows and raw counts into a few dense columns, without ever filling in their zeros.
#pragma once

#include "engine/data/dataset.h"

namespace driftmap {

/// By the options, or else by whether genes hold whole numbers only.
bool holdsCounts(const Dataset& data);

/// Sparse data that is narrow and small is better off dense, where it is treated as any other table.
void densifyIfSmall(Dataset& data);

/// Sets `data.reduced`. Counts are first brought to equal totals and logarithms, and cut to their most variable
/// columns.
void reduceSparse(Dataset& data, bool counts, const Progress& progress = {});

} // namespace driftmap
