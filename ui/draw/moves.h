// The marks of a change of data. The scene must have a movement.
#pragma once

#include "ui/draw/scene.h"

namespace driftmap {

/// As Scene::arrival, for a snapshot of the run that has had this movement, which may be null.
double arrivalAt(const Snapshot& snapshot, const Movement* movement);

/// The rows that are missing, in gray, until they have faded.
void paintDeparted(const Canvas& canvas, const Scene& scene);

/// Arrows for the largest moves, and dashes from the focused point to the neighbors that it has lost.
void paintMoves(const Canvas& canvas, const Scene& scene);

} // namespace driftmap
