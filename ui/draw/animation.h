// A run's history, or a series of maps, as the scenes of a film.
#pragma once

#include "engine/embedding/live/past.h"
#include "engine/map/exports/ablation.h"
#include "ui/draw/scene.h"

namespace driftmap {

/// Evenly spread over the epochs, in the look of `present`, with a camera that follows smoothly and a caption that
/// names the last change.
std::vector<Scene> filmOf(const Past& history, const std::vector<Change>& log, const Scene& present,
                          const Progress& progress = {});

/// Through the times of a map that has them.
std::vector<Scene> filmOverTimes(const Scene& present);

/// Rests on each map with its scores, and glides to the next.
std::vector<Scene> filmOf(std::span<const Trial> trials, const std::shared_ptr<const Coloring>& coloring);

} // namespace driftmap
