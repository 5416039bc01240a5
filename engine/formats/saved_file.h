// Opens .driftmap files.
#pragma once

#include "engine/formats/saved/saved_map.h"

namespace driftmap {

/// Goes by the content alone. False for a file that cannot be read.
bool startsLikeSavedMap(const std::string& path);
/// Goes by the content, or else by the name.
bool isSavedMap(const std::string& path);
/// Throws as decodeSavedMap does.
Map readSavedMap(const std::string& path);
/// The saved map that a recipe names, with the recipe's device and changes. Throws UsageError if it chooses more.
Map savedMapOf(const Recipe& recipe);

} // namespace driftmap
