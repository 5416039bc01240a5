// The folders that 10x Genomics' Cell Ranger writes.
#pragma once

#include "engine/io/table/table.h"

#include <array>

namespace driftmap {

/// The paths of the matrix, the barcodes and the features, if `path` is such a folder or one of these files. They may
/// be gzipped, and may share a prefix.
std::optional<std::array<std::string, 3>> tenXFiles(const std::string& path);

/// With one row for each cell.
Table readTenX(const std::array<std::string, 3>& files, const Progress& progress = {});

/// Names the features, and leaves out those that are not genes, such as antibodies, unless `kinds` is empty.
void nameGenes(Table& table, const std::vector<std::string>& names, const std::vector<std::string>& kinds);

} // namespace driftmap
