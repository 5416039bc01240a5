// The one table of settings, from which the flags, the panel, the report and the change log all come.
#pragma once

#include "engine/embedding/settings/setting.h"

#include <span>

namespace driftmap {

std::span<const Setting> settingsTable();
/// Throws UsageError for an unknown name.
const Setting& findSetting(std::string_view name);
/// Those that must be set, in this order, to turn `a` into `b`.
std::vector<const Setting*> differences(Settings a, const Settings& b);

} // namespace driftmap
