// Values for each point that are worked out from the variables.
#pragma once

#include "engine/map/findings/point_values.h"

namespace driftmap {

/// The mean of the listed features' standard scores. `list` has commas, semicolons or white space between the names,
/// whose case does not count. The title tells of those that the data lacks. Throws InputError if it lacks all.
PointValues meanScore(const Variables& variables, std::string_view list);

PointValues presenceOfWord(const Variables& variables, const std::string& word);

/// The classes as they are, or numbers cut at their quartiles.
Classes asClasses(const PointValues& values);

} // namespace driftmap
