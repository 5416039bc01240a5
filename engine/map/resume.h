// Takes a detached map up again, with the data that it was made from.
#pragma once

#include "engine/map/map.h"

namespace driftmap {

/// Calls `read`. If that fails, a note says that `part` was left out, and why.
void readPart(const std::string& part, Notes& leftOut, const std::function<void()>& read);

/// `read` is the table of the saved data's file, by its decided options. This gives it the points that `rows` names,
/// as ranges, or all for none. Throws InputError if there is nothing to map.
Dataset withPointsAsDecided(Dataset read, const Dataset& saved, const std::string& rows, const Progress& progress = {});

/// The saved data once more, with its features. `read` is of the same bytes. Nothing if they have been read into
/// other rows or features than were saved.
std::optional<Dataset> asSaved(const Dataset& saved, const Dataset& read, const Progress& progress = {});

/// Gives `data` to a detached map, and returns the stages that its runs can go on from.
Stages attachData(Map& map, Dataset data, const Progress& progress = {});

/// Takes a detached map's stored runs up, on stages of its data. A twin or a pin that fails is left out, with a note.
void resumeRuns(Map& map, const Stages& stages, const Progress& progress = {});

/// Both of the above.
Map resumed(Map map, Dataset data, const Progress& progress = {});

} // namespace driftmap
