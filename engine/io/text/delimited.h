// Reads a table from delimited text.
#pragma once

#include "engine/io/stream/text_file.h"
#include "engine/io/table/read_options.h"

namespace driftmap {

Table readDelimited(const TextFile& file, const ReadOptions& options, const Progress& progress = {});

} // namespace driftmap
