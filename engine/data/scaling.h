// Brings the features into one unit.
#pragma once

#include "engine/data/dataset.h"

namespace driftmap {

/// Rewrites the stored values and their codings together, so that each still decodes to what the file said.
void scaleFeatures(Table& table, Scale scale, const Progress& progress = {});

} // namespace driftmap
