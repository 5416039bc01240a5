// The folders that 10x Genomics' Cell Ranger writes.
#pragma once

#include "engine/map/interpret/read_options.h"

#include <array>

namespace driftmap {

struct TenXSample {
    std::string name;
    std::string matrix;
    std::string barcodes;
    std::string features;
};

/// The samples in a folder and its subfolders, or the one that a file belongs to. Files may be gzipped, and may share
/// a prefix and a suffix.
std::vector<TenXSample> tenXSamples(const std::string& path);

/// With one row for each cell. Several samples are joined by gene, and give the label "sample".
Table readTenX(std::span<const TenXSample> samples, const Progress& progress = {});

/// Names the features, and leaves out those that are not genes, such as antibodies, unless `kinds` is empty.
void nameGenes(Table& table, const std::vector<std::string>& names, const std::vector<std::string>& kinds);

} // namespace driftmap
