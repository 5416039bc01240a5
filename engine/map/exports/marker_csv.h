// A table of markers as CSV.
#pragma once

#include "engine/map/exports/table_style.h"
#include "engine/map/findings/markers.h"

namespace driftmap {

/// With `numbered`, the groups go by their numbers from 1, as clusters do in the coordinates.
std::string markersCsv(const MarkerTable& table, bool numbered, const TableStyle& style = {});

} // namespace driftmap
