// The genes of a single-cell file whose map is made from another of its matrices.
#pragma once

#include "engine/dataset/dataset.h"
#include <mutex>

namespace driftmap {

/// With a row for each row of the input. Throws InputError if the file has changed.
Table readGenes(const Dataset& data, const Progress& progress = {});

/// Reads them when they are first asked for, from any thread.
class GeneCache {
public:
    const Table& of(const Dataset& data, const Progress& progress = {});

private:
    std::mutex mutex_;
    std::optional<Table> genes_;
};

} // namespace driftmap
