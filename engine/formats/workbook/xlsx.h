// Excel's workbooks.
#pragma once

#include "engine/formats/stream/zip.h"
#include "engine/map/interpret/read_options.h"

namespace driftmap {

bool isWorkbook(const Zip& archive);

/// The sheet that `options` name, or else the visible one with the most numbers. Dates are written as in ISO 8601.
Table readWorkbook(const Zip& archive, const std::string& path, const ReadOptions& options,
                   const Progress& progress = {});

} // namespace driftmap
