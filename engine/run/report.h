// A finished run as JSON.
#pragma once

#include "engine/run/run.h"

namespace driftmap {

std::string reportJson(const Run& run);

} // namespace driftmap
