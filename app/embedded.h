// The map that driftmap embed works on: made from a file, or read and continued.
#pragma once

#include "app/command_line.h"
#include "engine/formats/saved/saved_map.h"

namespace driftmap {

struct Embedded {
    SavedMap map;
    std::optional<Run> run; ///< empty if a saved map was only read
    bool outdatesChecks = false;
    bool keepsClusters = false; ///< those that were saved
};

/// Both throw as early as they can if an output that was asked for does not fit the data.
Embedded embedData(const Invocation& invocation);
/// Reads the map's data only if the outputs need it.
Embedded embedSaved(const Invocation& invocation, SavedMap saved);

/// The label, unless it is a measurement or the batch, or clusters are asked for.
ValueKey groupsForMarkers(const Invocation& invocation, const Dataset& data, const Settings& settings);
/// Whether they go into the coordinates.
bool writesClusters(const Invocation& invocation, const Dataset& data, const Settings& settings);
/// The saved findings, with the clusters and the checks that the outputs need.
Findings findingsToShow(const Invocation& invocation, const Embedded& embedded);

} // namespace driftmap
