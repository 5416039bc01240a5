// The readers of graphs. Each is in the file of its format's name, and throws InputError with the line.
#pragma once

#include "engine/io/stream/text_file.h"
#include "engine/io/table/read_options.h"

namespace driftmap {

/// Whether a text has a header such as `source,target`.
bool hasEdgeHeader(std::string_view text);

/// Going by its comments or its cells.
bool looksLikeEdgeList(const TextFile& file, const ReadOptions& options);
/// Two node names and perhaps a weight on each line, with any separator.
Table readEdgeList(const TextFile& file, const ReadOptions& options, const Progress& progress = {});
/// A network, with the partitions and vectors that follow it in a project file.
Table readPajek(const TextFile& file, const Progress& progress = {});
Table readMetis(const TextFile& file, const Progress& progress = {});
Table readGml(const TextFile& file, const Progress& progress = {});
Table readGexf(const TextFile& file, const Progress& progress = {});
Table readGraphMl(const TextFile& file, const Progress& progress = {});

} // namespace driftmap
