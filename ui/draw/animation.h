// A run's history as the scenes of a film.
#pragma once

#include "engine/live/history.h"
#include "ui/draw/scene.h"

namespace driftmap {

/// Evenly spread over the epochs, in the look of `present`, with a camera that follows smoothly and a caption that
/// names the last change.
std::vector<Scene> filmOf(const History& history, const std::vector<Change>& log, const Scene& present,
                          const Progress& progress = {});

} // namespace driftmap
