// Reads a map's data again.
#pragma once

#include "engine/map/dataset/dataset.h"

namespace driftmap {

/// The file is there, and holds other bytes than a map was made from.
struct DataChanged : InputError {
    using InputError::InputError;
};

struct Reloaded {
    Dataset read; ///< without points
    bool sameBytes = true;
    bool keepsNumbers = true; ///< the bytes are the same, or lines have only been appended
};

/// Reads once, by the saved decisions, and from `movedTo` if that is given. Throws InputError if the data is gone, and
/// DataChanged if it has changed and that is not allowed.
Reloaded reloadData(const Dataset& saved, const std::string& movedTo, bool mayHaveChanged,
                    const Progress& progress = {});

} // namespace driftmap
