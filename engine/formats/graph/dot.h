// Graphviz's DOT language, as https://graphviz.org/doc/info/lang.html gives it.
#pragma once

#include "engine/formats/stream/text_file.h"
#include "engine/map/interpret/read_options.h"

namespace driftmap {

/// Whether it opens as `digraph name {` does.
bool looksLikeDot(const TextFile& file);

/// The first graph. Its nodes' attributes, clusters and named subgraphs become columns.
Table readDot(const TextFile& file, const ReadOptions& options, const Progress& progress = {});

} // namespace driftmap
