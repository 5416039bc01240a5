// What a saved map records of a run: its settings, its changes and where its points are.
#pragma once

#include "engine/embedding/run/run_state.h"
#include "engine/map/json.h"

namespace driftmap {

/// Appends the run's layouts to `layouts`, and records their offsets.
Json runToJson(const RunState& run, std::string& layouts);
RunState runFromJson(const Json& json, std::string_view layouts, std::size_t points);

/// Version 2 gave a pin that came with the data the dimensions of the run, even if it had fewer. Its positions are the
/// file's last layout, so their length tells.
Json withTrueDimensions(Json pin, std::string_view layouts, std::size_t points);

} // namespace driftmap
