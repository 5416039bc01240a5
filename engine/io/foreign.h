// Formats that Driftmap knows but does not read.
#pragma once

#include <string>

namespace driftmap {

/// Throws InputError, saying how to convert the file, if its first bytes are those of such a format.
void refuseForeignFormat(std::string_view start, const std::string& path);

} // namespace driftmap
