// A map as the bytes of a .driftmap file. The Python package has this folder too, so it opens no file.
#pragma once

#include "engine/map/map.h"

namespace driftmap {

constexpr std::string_view savedMagic = "\x89"
                                        "DRIFTMAP\r\n\x1A";

/// `path` is where it will be written, which the data's path is relative to. Of the data it holds the path, the
/// options and a checksum, and of the rows that are mapped their ids, labels, texts and hashes.
std::string encodeSavedMap(const Map& map, const std::string& path);

/// The map is detached. Throws InputError if the file is from a newer Driftmap, or if its checksum, its data or its run
/// is damaged. Any other part that cannot be read is left out.
Map decodeSavedMap(std::string_view bytes, const std::string& path);

} // namespace driftmap
