// Reads a table from delimited text.
#pragma once

#include "engine/io/table.h"
#include "engine/io/text_file.h"

namespace driftmap {

Table readDelimited(const TextFile& file, const ReadOptions& options, const Progress& progress = {});

} // namespace driftmap
