// Matrices and data frames, as AnnData of any age and Cell Ranger store them in HDF5.
#pragma once

#include "engine/formats/single_cell/hdf5.h"
#include "engine/map/interpret/read_options.h"

namespace driftmap {

/// From the group's `data`, `indices` and `indptr`.
SparseRows readCompressed(const Hdf5& group, std::size_t lists, std::size_t length, const Progress& progress);

/// Dense, sparse, or the numeric columns of a data frame.
Table readH5Matrix(const Hdf5& node, const Progress& progress);

bool isFrame(const Hdf5& node);
/// The index is first. `categories` is where files from before anndata 0.7 keep those: their `uns`.
std::vector<std::string> frameColumns(const Hdf5& frame);
std::vector<std::string> readFrameColumn(const Hdf5& frame, const std::string& name, std::size_t rows,
                                         const Hdf5* categories = nullptr);

} // namespace driftmap
