// Single-cell data in HDF5: AnnData's .h5ad, and Cell Ranger's .h5.
#pragma once

#include "engine/map/interpret/read_options.h"

namespace driftmap {

/// The matrix in `options` is "X", an entry of obsm or layers, "raw", or a genome. "X_pca:30" stands for the first
/// 30 columns of an entry of obsm. The columns of obs become labels.
Table readSingleCellHdf5(const std::string& path, const ReadOptions& options, const Progress& progress = {});

} // namespace driftmap
