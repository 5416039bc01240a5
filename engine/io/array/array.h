// A block of binary numbers as a table.
#pragma once

#include "engine/io/stream/input_file.h"
#include "engine/io/table/table.h"

namespace driftmap {

/// What a file's header claims about the numbers that follow it.
struct ArrayHeader {
    char kind = 'f'; ///< 'f' for floating point, 'i' for signed, 'u' for unsigned
    std::size_t itemSize = 4;
    bool bigEndian = false;
    bool columnMajor = false;
    std::vector<std::size_t> shape; ///< the first axis is the rows; the others are flattened
};

Table readArray(InputFile& file, const ArrayHeader& header, const Progress& progress);

/// Reads NumPy's .npy, versions 1 to 3.
Table readNpy(InputFile& file, const Progress& progress = {});

/// Whether a file starts as IDX, MNIST's format, does.
bool isIdx(std::string_view start);
Table readIdx(InputFile& file, const Progress& progress = {});

} // namespace driftmap
