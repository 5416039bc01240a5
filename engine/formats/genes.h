// The genes of a single-cell file whose map is made from another of its matrices.
#pragma once

#include "engine/map/dataset/dataset.h"

namespace driftmap {

/// From `raw` if the file has it, as in scanpy, and else from X, with a row for each row of the input. Throws
/// InputError if the file has changed.
Table readGenes(const Dataset& data, const Progress& progress = {});

} // namespace driftmap
