// Labels that come in a file of their own.
#pragma once

#include "engine/formats/stream/input_file.h"
#include "engine/map/interpret/read_options.h"

namespace driftmap {

/// One label a line, several columns of them, or an IDX or .npy vector. A text file has a header if it has one line
/// more than there are `rows`.
std::vector<Column> readLabels(InputFile& file, std::size_t rows, const Progress& progress = {});

/// Lines of a node's name and its labels, in any order. A file with one label on each line is read as above.
std::vector<Column> readNodeLabels(InputFile& input, const std::vector<std::string>& nodes, Notes& notes,
                                   const Progress& progress = {});

} // namespace driftmap
