// What a map is called in captions and controls.
#pragma once

#include "driftmap/settings.h"
#include <string>

namespace driftmap {

/// What these settings are known as, with normalization on and off.
std::pair<std::string, std::string> methodNames(const Settings& settings);
/// One of those, or "30% t-SNE" between them.
std::string methodName(const Settings& settings);

} // namespace driftmap
