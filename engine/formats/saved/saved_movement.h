// What a saved map records of the data that its run has been switched from.
#pragma once

#include "engine/map/json.h"
#include "engine/map/map.h"

namespace driftmap {

Json originsToJson(std::span<const Origin> origins);
std::vector<Origin> originsFromJson(const Json& json);

/// `layouts` is as for storeLayout.
Json movementToJson(const Movement& movement, std::string& layouts);
/// Throws if it is damaged. `map` is the run's layout.
Movement movementFromJson(const Json& json, std::string_view layouts, const Layout& map);

} // namespace driftmap
