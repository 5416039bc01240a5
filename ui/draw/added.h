// Rows that were added to a map, and how they are marked.
#pragma once

#include "engine/formats/added_rows.h"
#include "ui/draw/scene.h"

namespace driftmap {

/// Each keeps its offset from a point of the map, so that it goes along when the map moves.
struct AddedPoints {
    AddedRows rows;
    Layout offsets; ///< from the placement's hosts

    AddedPoints(AddedRows added, const Layout& map);

    std::size_t size() const { return offsets.size(); }
    Vector3 at(std::size_t i, const Layout& map) const;
};

/// As outlined diamonds, in the color that most of their neighbors have. A row that is unlike any is a cross in no
/// class's color.
void paintAdded(const Canvas& canvas, const Scene& scene);

} // namespace driftmap
