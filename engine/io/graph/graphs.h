// The readers of graphs. Each is in the file of its format's name, and throws InputError with the line.
#pragma once

#include "engine/io/stream/text_file.h"
#include "engine/io/table/read_options.h"

namespace driftmap {

/// The cells of a header such as `source,target`. None if the text has no such header.
std::vector<std::string> edgeHeaderNames(std::string_view text);

/// Going by its comments or its cells.
bool looksLikeEdgeList(const TextFile& file, ReadOptions options);
/// Two node names and perhaps a weight on each line, with any separator.
Table readEdgeList(const TextFile& file, const ReadOptions& options, const Progress& progress = {});
/// A network, with the partitions and vectors that follow it in a project file.
Table readPajek(const TextFile& file, const Progress& progress = {});
Table readMetis(const TextFile& file, const Progress& progress = {});
Table readGml(const TextFile& file, const Progress& progress = {});
Table readGexf(const TextFile& file, const ReadOptions& options, const Progress& progress = {});
Table readGraphMl(const TextFile& file, const Progress& progress = {});

} // namespace driftmap
