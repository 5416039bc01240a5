// Lets a map's run go on with other data about the same rows.
#pragma once

#include "engine/map/refresh.h"

namespace driftmap {

/// Throws UsageError if the map can take no other data at present.
void requireSwitchable(const Map& map);

/// `read` has no points yet, and `where` is what the log is to say of it. It gets the labels and ids of the map's data
/// that it lacks. The summary says how alike the two are. Throws InputError if their rows cannot be matched.
Successor switched(const Map& map, Dataset read, const std::string& where, const Progress& progress = {});

/// The map as it was before its last switch, to be pinned. Requires a run and a movement.
std::shared_ptr<const Snapshot> earlierSnapshot(const Map& map);

/// The other matrices, sheets and columns of vectors that the data's file has.
std::vector<std::string> otherPartsOf(const Dataset& data);
/// The options that read one of those in place of the present one. Throws UsageError if there is none of that name.
ImportOptions optionsForPart(const Dataset& data, const std::string& part);

} // namespace driftmap
