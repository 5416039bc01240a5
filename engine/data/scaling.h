// Brings the features into one unit.
#pragma once

#include "engine/data/dataset.h"

namespace driftmap {

/// Rewrites the stored values and their codings together, so that each still decodes to what the file said, or with
/// log1p to its logarithm.
void scaleFeatures(Dataset& data, const Progress& progress = {});

} // namespace driftmap
