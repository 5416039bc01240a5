// The step after parsing, for every format: what kind of data a table is, and which way round.
#pragma once

#include "engine/map/interpret/read_options.h"

namespace driftmap {

/// Makes it a graph or distances, or pivots or turns it, if that is asked for or evident.
void interpret(Table& table, const ReadOptions& options, const std::string& path, const Progress& progress);

/// Makes a graph's attribute `name` or `label` the ids, if it tells the nodes apart.
void nameNodes(Table& table);

} // namespace driftmap
