// The one place that knows how earlier releases read files.
#pragma once

#include "engine/formats/saved/saved_map.h"

namespace driftmap {

struct FileReading {
    std::string path;
    ImportOptions options;
};

/// The readings that a saved map's record may stand for, likeliest first. A record of version 3 or later is a whole
/// plan, and stands for itself. Version 2, of release 0.2, lacks how the text was laid out. Version 1, of release 0.1,
/// has no decisions at all, so they are taken from its columns and its notes.
///
/// What is still unknown is sniffed by today's rules, and then tried in the other ways. The caller tells the right
/// reading by the rows, features and cells that the map has kept.
std::vector<FileReading> migratedReadings(const Dataset& saved, const FileReading& recorded);

/// Release 0.3 took rows of totals out of the table, and numbered the others anew. This puts them back, blank, and
/// gives all rows of the map, of its wider maps and of its classes the numbers that they have in the file.
void restoreRowsOfTotals(SavedMap& map);

/// Releases 0.1 and 0.2 measured wide sparse rows in their principal components. This asks for those in the options of
/// `data`, and in its `source`, if `saved` is such a map.
void keepSavedComponents(const Dataset& saved, Dataset& data, Source& source);

} // namespace driftmap
