// A long table, read some rows at a time.
#pragma once

#include "engine/formats/stream/input_file.h"
#include "engine/map/interpret/read_options.h"

#include <functional>

namespace driftmap {

constexpr std::size_t usualPieceBytes = 48'000'000;

/// Calls `take` with one table after another, each of about `pieceBytes` of the file. NumPy arrays and delimited text
/// are read so, also from a pipe or gzipped, and all pieces follow the guesses about the first. Any other file is one
/// piece, and so is one that is turned, pivoted or labeled by another file.
void readInPieces(const std::string& path, const ReadOptions& options, const std::function<void(Table)>& take,
                  const Progress& progress = {}, std::size_t pieceBytes = usualPieceBytes);

} // namespace driftmap
