// PHYLIP's matrices of distances, and any text that holds one triangle of a symmetric matrix.
#pragma once

#include "engine/io/stream/text_file.h"
#include "engine/io/table/read_options.h"

namespace driftmap {

bool isHalfMatrix(const TextFile& file, const ReadOptions& options);

/// The whole square. Throws InputError with the line.
Table readHalfMatrix(const TextFile& file, const ReadOptions& options, const Progress& progress = {});

} // namespace driftmap
