// Makes data ready for distances to be measured in it.
#pragma once

#include "driftmap/data.h"
#include "engine/prepare/numeric_data.h"

namespace driftmap {

/// Fills gaps, scales and reduces, and keeps what it fitted. Throws InputError if there is nothing to map.
void prepare(NumericData& data, const Preprocessing& preprocessing, const Naming& naming,
             const Progress& progress = {});

} // namespace driftmap
