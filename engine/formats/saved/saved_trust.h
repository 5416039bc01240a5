// A map's checks in its saved file.
#pragma once

#include "engine/map/json.h"
#include "engine/map/trust/trust.h"

namespace driftmap {

/// It must have a grouping. `layouts` is as for storeLayout.
Json trustToJson(const Trust& trust, std::string& layouts);
/// Throws if it is damaged. `map` is the layout that was checked.
Trust trustFromJson(const Json& json, std::string_view layouts, const Layout& map);

} // namespace driftmap
