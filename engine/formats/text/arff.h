// Weka's ARFF, dense or sparse.
#pragma once

#include "engine/formats/stream/text_file.h"
#include "engine/map/interpret/read_options.h"

namespace driftmap {

Table readArff(const TextFile& file, const ReadOptions& options, const Progress& progress = {});

} // namespace driftmap
