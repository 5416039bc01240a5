// Turns sparse rows and raw counts into a few dense columns, without ever filling in their zeros.
#pragma once

#include "driftmap/data.h"
#include "engine/prepare/numeric_data.h"

namespace driftmap {

/// Whether the features are genes, and hold whole numbers only.
bool holdsCounts(const NumericData& data);

void densify(NumericData& data);
/// Sparse data that is narrow and small is better off dense, where it is treated as any other data.
void densifyIfSmall(NumericData& data);

/// Makes the features sparse. Throws InputError for a value that is not finite, or is negative before `logarithms`.
SparseRows& checkedSparse(NumericData& data, bool logarithms, const Naming& naming);
void scaleToTotal(SparseRows& rows, float total);
void takeLogarithms(SparseRows& rows, const Progress& progress);

/// Sets `data.reduced`. Counts are first brought to equal totals and logarithms, and cut to their most variable
/// columns.
void reduceSparse(NumericData& data, const Preprocessing& preprocessing, const Naming& naming,
                  const Progress& progress = {});

} // namespace driftmap
