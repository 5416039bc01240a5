// The marks that separate cells, and which of them a text uses.
#pragma once

#include "engine/map/interpret/read_options.h"

namespace driftmap {

/// In the order of Separator, without Auto.
constexpr std::string_view separators = ",;\t| ";

/// 0 to detect it.
char separatorOf(Separator separator);
std::string separatorName(char separator);
/// A comma for an unknown name.
char separatorNamed(std::string_view name);

/// The one under which the first records are most regular and most numeric.
char detectSeparator(std::string_view text, bool findsVectors = true);

} // namespace driftmap
