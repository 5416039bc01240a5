// Reads a saved map's data again, by the decisions that it records.
#pragma once

#include "engine/map/dataset/dataset.h"

namespace driftmap {

/// From `movedTo` if that is given. Throws InputError if the data is gone or is not the same.
Dataset reloadData(const Dataset& saved, const std::optional<ImportOptions>& decided, const std::string& movedTo,
                   const Progress& progress = {});

/// Takes the saved map's rows of `data`, and prepares them as its options, which must be the decided ones, say.
void prepareAsSaved(Dataset& data, const Dataset& saved, const Progress& progress = {});

} // namespace driftmap
