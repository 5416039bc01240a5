// What the commands without a window share.
#pragma once

#include "app/console.h"
#include "app/outputs.h"
#include "engine/formats/read.h"

namespace driftmap {

/// The files that a saved map's data is read from, which is at `dataPath` if that is not empty.
std::vector<std::string> dataFilesOf(const Map& map, const std::string& dataPath);

/// Takes a saved map's run up again. With `refresh`, its data may have changed. Its errors say how to name the data.
Map withData(const Map& map, const std::string& dataPath, bool refresh = false);

} // namespace driftmap
