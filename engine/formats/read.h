// Reads any supported file, going by its content.
#pragma once

#include "engine/formats/stream/input_file.h"
#include "engine/map/interpret/read_options.h"

namespace driftmap {

/// The table has the decisions that the plan came to. Throws InputError, naming the file and the place.
Table readTable(const std::string& path, ReadOptions options, const Progress& progress = {});

/// For the formats that are one stream of bytes.
Table readStream(InputFile& file, const ReadOptions& options, const Progress& progress = {});

/// Every file that reading `path` may open. For "-" that is the one that standard input comes from, if any.
std::vector<std::string> inputFiles(const std::string& path, const ReadOptions& options);

/// As readTable, from bytes that may be on no disk, and so without a file of labels.
Table readUnlabeled(InputFile& file, ReadOptions options, const Progress& progress = {});

} // namespace driftmap
