// The columns whose effect is removed as text, such as "donor,site", and the switch for them.
#pragma once

#include "engine/embedding/settings/setting.h"

namespace driftmap {

/// As a line of CSV. "none" is the empty list. Naming columns where there were none turns `integrate` on.
extern const ListField batchField;
extern const Field integrateField;

/// The list as `batchField` reads it.
std::string batchText(const std::vector<std::string>& columns);

} // namespace driftmap
