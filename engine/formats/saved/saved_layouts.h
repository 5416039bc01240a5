// The floats that follow a saved map's JSON.
#pragma once

#include "engine/base/core/layout.h"
#include "engine/map/json.h"

#include <string>

namespace driftmap {

/// Appends it to `layouts`, and returns its offset there.
Json storeLayout(const Layout& layout, std::string& layouts);
/// Throws if it does not fit, or is not finite.
Layout loadLayout(const Json& offset, std::string_view layouts, std::size_t points, int dimensions);

} // namespace driftmap
