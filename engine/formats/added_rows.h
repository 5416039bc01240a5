// Rows from another file, placed on a map.
#pragma once

#include "engine/embedding/place/placement.h"
#include "engine/formats/pieces.h"
#include "engine/map/dataset/dataset.h"

namespace driftmap {

struct AddedRows {
    /// Without its features. Its last column is each row's novelty. If the map has labels, the two before it are the
    /// majority label of a row's neighbors and that label's share of them, which are blank for a row unlike any.
    Dataset data;
    Placement placement;
    bool labeled = false;
};

/// Reads the file as the map's data was read, except for what `chosen` says. Columns are matched by name, or by order
/// if one side has no names. Throws InputError, naming them, if some of the map's features are missing.
AddedRows addRows(const Dataset& map, const Run& run, const std::string& path, const ReadOptions& chosen = {},
                  const Progress& progress = {});

/// The same in bounded memory, as far as readInPieces can divide the file. `take` gets each piece's rows in turn.
void addRowsInPieces(const Dataset& map, const Run& run, const std::string& path, const ReadOptions& chosen,
                     const std::function<void(const AddedRows&)>& take, const Progress& progress = {},
                     std::size_t pieceBytes = usualPieceBytes);

} // namespace driftmap
