// The Flow Cytometry Standard, versions 2.0 to 3.2, in list mode.
#pragma once

#include "engine/formats/stream/input_file.h"
#include "engine/map/interpret/read_options.h"

namespace driftmap {

bool isFcs(std::string_view start);

/// Undoes logarithmic amplifiers and gains, and applies the spillover matrix unless the matrix "raw" is asked for.
Table readFcs(InputFile& file, const ReadOptions& options, const Progress& progress = {});

} // namespace driftmap
