// The times that pandas stores as plain counts, or in UTC.
#pragma once

#include "engine/map/interpret/typed_column.h"

namespace driftmap {

/// Spells a column of durations, periods or times in a zone as pandas shows it. `type` is NumPy's name, such as
/// period[M]. A column that does not fit it stays as it is.
void spellTimes(TypedColumn& column, const std::string& type, const std::string& zone);

} // namespace driftmap
