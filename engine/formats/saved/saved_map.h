// A map as it is kept in a .driftmap file.
#pragma once

#include "engine/map/map.h"

namespace driftmap {

/// Goes by the content alone. False for a file that cannot be read.
bool startsLikeSavedMap(const std::string& path);
/// Goes by the content, or else by the name.
bool isSavedMap(const std::string& path);
/// `path` is where it will be written, which the data's path is relative to. Of the data it holds the path, the
/// options and a checksum, and of the rows that are mapped their ids, labels, texts and hashes.
std::string encodeSavedMap(const Map& map, const std::string& path);

/// The map is detached. Throws InputError if the file is from a newer Driftmap, or if its checksum, its data or its run
/// is damaged. Any other part that cannot be read is left out.
Map readSavedMap(const std::string& path);
Map decodeSavedMap(std::string_view bytes, const std::string& path);

/// The saved map that a recipe names, with the recipe's device and changes. Throws UsageError if it chooses more.
Map savedMapOf(const Recipe& recipe);

} // namespace driftmap
