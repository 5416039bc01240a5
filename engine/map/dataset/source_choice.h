// Follows the import options from a table to the points that are mapped, and to their preprocessing.
#pragma once

#include "engine/map/dataset/dataset.h"

namespace driftmap {

/// Adds its notes to the data's. Throws InputError if there is nothing to map.
Source chooseSource(Dataset& data, const Progress& progress = {});

/// For `Missing::DropColumns`: the features that have a gap in any of the chosen rows stop being features.
void dropColumnsWithGaps(Table& table, const ImportOptions& options);

} // namespace driftmap
