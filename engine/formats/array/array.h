// A block of binary numbers as a table.
#pragma once

#include "engine/formats/stream/input_file.h"
#include "engine/map/interpret/read_options.h"

namespace driftmap {

/// What a file's header claims about the numbers that follow it.
struct ArrayHeader {
    char kind = 'f'; ///< 'f' for floating point, 'i' for signed, 'u' for unsigned
    std::size_t itemSize = 4;
    bool bigEndian = false;
    bool columnMajor = false;
    std::vector<std::size_t> shape; ///< the first axis is the rows; the others are flattened
    std::string type{};             ///< as the file spells it

    bool holdsNumbers() const;
    bool holdsText() const { return kind == 'U' || kind == 'S'; }
    /// At most one axis is longer than 1.
    bool isList() const;
    /// How many it declares in all.
    double values() const;
    /// The rows and columns of its table. Throws InputError, which names `path`, if there is none within the limits.
    std::pair<std::size_t, std::size_t> tableShape(const std::string& path) const;
};

double halfToDouble(std::uint64_t bits);

Table readArray(InputFile& file, const ArrayHeader& header, const Progress& progress = {});

/// Of NumPy's .npy, versions 1 to 3.
ArrayHeader readNpyHeader(InputFile& file);
/// These two read a whole .npy file that is a list.
std::vector<std::string> readNpyCells(InputFile& file);
std::vector<double> readNpyNumbers(InputFile& file);

/// Whether a file starts as IDX, MNIST's format, does.
bool isIdx(std::string_view start);
Table readIdx(InputFile& file, const Progress& progress = {});

} // namespace driftmap
