// Prepares sparse rows, raw counts and the words of texts, without ever filling in their zeros.
#pragma once

#include "engine/embedding/prepare/prepared_data.h"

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

/// Whether every column that has a weight is a text.
bool holdsOnlyTexts(const PreparedData& data);

/// Sets `data.measuredRows` for sparse features alone or texts alone, once they are weighed. Counts, a mixture with
/// other columns, and data for which components were asked for are measured in those, and get a note.
void chooseSparseMeasure(PreparedData& data, const Preprocessing& preprocessing, const Naming& naming,
                         const Progress& progress = {});

} // namespace driftmap
