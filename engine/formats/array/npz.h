// NumPy's archives of arrays, and SciPy's of a sparse matrix.
#pragma once

#include "engine/formats/stream/zip.h"
#include "engine/map/interpret/read_options.h"

namespace driftmap {

/// Takes the array that `options` name, or else the largest matrix. Lists as long as it become labels.
Table readNpz(const Zip& archive, const std::string& path, const ReadOptions& options, const Progress& progress = {});

} // namespace driftmap
