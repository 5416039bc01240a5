// A map's view in its saved file.
#pragma once

#include "engine/map/json.h"
#include "engine/map/view/view.h"

namespace driftmap {

Json viewToJson(const View& view);

/// Whatever is absent or out of range stays as it is in `view`.
View viewFromJson(const Json& json, View view, std::size_t points);

} // namespace driftmap
