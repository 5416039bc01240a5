// Formats that Driftmap knows but does not read.
#pragma once

#include <string>

namespace driftmap {

/// What the file is and how to convert it, if its first bytes are those of such a format. Else nothing.
std::string whyForeign(std::string_view start, const std::string& path);

} // namespace driftmap
