// The map that driftmap embed works on: made from a file, or read and continued.
#pragma once

#include "app/command_line.h"
#include "engine/map/map.h"

namespace driftmap {

/// Both throw as early as they can if an output that was asked for does not fit the data. The map has the findings
/// that go into its coordinates and its saved file.
Map embedData(const Invocation& invocation);
/// Reads the map's data only if the outputs need it, so the map may stay detached.
Map embedSaved(const Invocation& invocation, const Map& saved);

/// With the clusters, if the pictures are colored by them although they were not asked for.
Map withFindingsForPictures(const Invocation& invocation, Map map);

/// The label, unless it is a measurement or the batch, or clusters are asked for.
ValueKey groupsForMarkers(const Invocation& invocation, const Map& map);

} // namespace driftmap
