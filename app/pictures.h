// The command line's pictures. This is its only use of Qt, whose painter draws them without a display.
#pragma once

#include "engine/map/exports/ablation.h"
#include "engine/map/map.h"

namespace driftmap {

/// Throws UsageError unless the name ends like a picture.
void requirePictureName(const std::string& path);

// Each of these returns the bytes of a file at `path`.

/// The map in its view, with the forces or the errors over it if the view asks for them.
std::string pictureOfMap(const Map& map, const std::string& path);
/// One pair's force at the end of a run, and in the published methods.
std::string pictureOfGradient(const Run& run, const FigureStyle& style, const std::string& path);
std::string pictureOfTrials(std::span<const Trial> trials, const Dataset& data, const std::string& path);

} // namespace driftmap
