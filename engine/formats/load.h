// From a file to a data set.
#pragma once

#include "engine/map/dataset/dataset.h"

namespace driftmap {

/// The file's table with its roles, and no points chosen yet. That of a pipe replaces `checksum`.
Dataset readDataset(const std::string& path, const ImportOptions& options, const std::string& checksum,
                    const Progress& progress = {});

/// With its points. Throws InputError.
Dataset loadDataset(const std::string& path, const ImportOptions& options, const Progress& progress = {});
/// The same, with the checksum by which a saved map, or a second reading, knows the file.
Dataset loadCheckedDataset(const std::string& path, const ImportOptions& options, const Progress& progress = {});

/// Throws InputError if a file cannot be read again, or does not have the checksum that was taken of it.
void requireUnchangedFile(const std::string& path, const ReadOptions& options, const std::string& checksum,
                          const Progress& progress = {});

} // namespace driftmap
