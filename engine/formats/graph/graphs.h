// The readers of graphs. Each is in the file of its format's name, and throws InputError with the line.
#pragma once

#include "engine/formats/stream/text_file.h"
#include "engine/map/interpret/pair_rows.h"
#include "engine/map/interpret/read_options.h"

namespace driftmap {

/// As edgeWeightOf, with the line of `at` in its error.
double parseWeight(std::string_view text, const TextFile& file, const char* at);

/// Records of delimited text, which must outlive the result. `names` is their header, if they have one.
PairRows pairRowsOfRecords(const TextFile& file, std::span<const std::string_view> records, char separator,
                           const std::vector<std::string>& names);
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
