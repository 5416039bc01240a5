// PHYLIP's matrices of distances, and any text that holds one triangle of a symmetric matrix.
#pragma once

#include "engine/formats/stream/text_file.h"
#include "engine/map/interpret/read_options.h"

namespace driftmap {

bool isHalfMatrix(const TextFile& file, const ReadOptions& options);

/// The whole square. Throws InputError with the line.
Table readHalfMatrix(const TextFile& file, const ReadOptions& options, const Progress& progress = {});

} // namespace driftmap
