// Single-cell data in HDF5: AnnData's .h5ad, and Cell Ranger's .h5.
#pragma once

#include "engine/io/table/table.h"

namespace driftmap {

/// `matrix` is empty or "X", an entry of obsm or layers, or "raw". The columns of obs become labels.
Table readAnnData(const std::string& path, const std::string& matrix, const Progress& progress = {});

} // namespace driftmap
