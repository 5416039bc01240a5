// Notices when the features are the pixels of square pictures.
#pragma once

#include "engine/embedding/prepare/prepared_data.h"

namespace driftmap {

/// The pictures' side, or 0. Going by the values: in a picture, a pixel is like the one below it.
std::size_t imageSideOf(const PreparedData& data);

} // namespace driftmap
