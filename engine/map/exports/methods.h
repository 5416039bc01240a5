// A paragraph for a paper's Methods, on how a map was made.
#pragma once

#include "engine/map/map.h"

namespace driftmap {

/// The data, its preparation, the settings in force, the changes, the seed, the version, and last the papers to cite.
/// The map must have its run.
std::string methodsParagraph(const Map& map);

} // namespace driftmap
