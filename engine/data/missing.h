// What becomes of missing and infinite cells.
#pragma once

#include "engine/data/dataset.h"

namespace driftmap {

/// Fills them or drops their rows or columns, as the options say, and notes how many there were and where.
void resolveMissing(Dataset& data, const Progress& progress = {});

} // namespace driftmap
