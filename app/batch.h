// What the commands without a window share.
#pragma once

#include "app/console.h"
#include "app/outputs.h"
#include "engine/formats/read.h"
#include "engine/map/recipe.h"

namespace driftmap {

/// The files that a saved map's data is read from, which is at `dataPath` if that is not empty.
std::vector<std::string> dataFilesOf(const SavedMap& map, const std::string& dataPath);

/// Takes a saved map's run up again. Its errors say how to name the data.
Resumed resumeWithData(const SavedMap& map, const std::string& dataPath);

/// Calls `draw` with Qt's fonts and painters ready, and no display.
void withoutDisplay(const std::function<void()>& draw);

} // namespace driftmap
