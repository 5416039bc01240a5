// Asks which comes first in dates that do not show it, the day or the month.
#pragma once

#include "ui/panels/banner.h"
#include "ui/state/loader.h"

namespace driftmap {

Banner* makeDatesBanner(Loader& loader);

} // namespace driftmap
