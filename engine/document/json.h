// JSON whose keys keep their order, for saved maps and reports.
#pragma once

#include <nlohmann/json.hpp>

namespace driftmap {

using Json = nlohmann::ordered_json;

} // namespace driftmap
