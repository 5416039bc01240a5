// Brings what earlier releases saved into the form of today.
#pragma once

#include "engine/map/map.h"

namespace driftmap {

/// Release 0.1 recorded no decisions, and release 0.2 not all of today's. This gives `data` those that its release made
/// of every file, or that its columns show. Today's reader makes the others. `rules` is the version of its record.
void completeDecisions(Dataset& data, int rules);

/// Release 0.3 took rows of totals out of the table, and numbered the others anew. This puts them back, blank, and
/// gives the map's rows and labels the numbers that they have in the file.
void restoreRowsOfTotals(Map& map);

/// Release 0.3 knew a cluster's style by a title that changed with the labels, and let the style rename it. This gives
/// the styles their lasting keys, and makes labels of their names. `open` has the labels, and may be `map` itself.
void restyleClusters(Map& map, Map& open);

} // namespace driftmap
