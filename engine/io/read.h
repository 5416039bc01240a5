// Reads any supported file, going by its content.
#pragma once

#include "engine/io/table.h"

namespace driftmap {

/// Throws InputError, naming the file and the place.
Table readTable(const std::string& path, const ReadOptions& options, const Progress& progress = {});

} // namespace driftmap
