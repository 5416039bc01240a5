// Networks in JSON that list their nodes and their edges: those of NetworkX, D3, Cytoscape, Graphology and vis.js.
#pragma once

#include "engine/map/interpret/read_options.h"

namespace driftmap {

/// None if the text is no such network, or `options` ask for something else in it. Throws InputError.
std::optional<Table> readNodeLink(std::string_view text, const ReadOptions& options, const Progress& progress = {});

} // namespace driftmap
