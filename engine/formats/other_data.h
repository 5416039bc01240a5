// Finds and reads the data that a map is switched to.
#pragma once

#include "engine/map/switching.h"

namespace driftmap {

/// `where` is FILE, FILE#PART, or a PART of the present file alone. A part is as for otherPartsOf. The file is empty
/// for the last.
std::pair<std::string, std::string> fileAndPartOf(const std::string& where);

/// Reads the data with the user's choices for the map's own, as far as they fit, and switches the map to it.
Successor switchedTo(const Map& map, const std::string& where, const Progress& progress = {});

/// The files that the map's run has read before its present data, or is yet to read.
std::vector<std::string> otherDataFiles(std::span<const Origin> earlier, std::span<const PlannedChange> pending);

} // namespace driftmap
