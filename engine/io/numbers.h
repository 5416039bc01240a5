// Numbers and missing values as they are spelled in text. The system's locale plays no part.
#pragma once

#include <optional>
#include <string_view>

namespace driftmap {

std::optional<double> parseNumber(std::string_view text);

/// Whether a cell is empty or one of the usual spellings of "no value".
bool isMissing(std::string_view text);

} // namespace driftmap
