// The default preparation of a table's numbers.
#pragma once

#include "engine/embedding/prepare/prepared_data.h"

namespace driftmap {

/// Takes codes for gaps, evens out skew, stray cells and units, and fills the gaps. Columns that are in one unit keep
/// their proportions, and a table without any of these faults keeps its values.
void prepareRobustly(PreparedData& data, const Naming& naming, const Progress& progress = {});

/// Whether a few coordinates or components, which would else stay as they are, have such as −9999 for their gaps.
bool holdsPlainCodesForGaps(PreparedData& data, const Naming& naming);

/// Under another scaling, takes the logarithms and ranks that the user chose. Each column keeps its center and spread.
void takeChosenScales(PreparedData& data, const Naming& naming, const Progress& progress = {});

} // namespace driftmap
