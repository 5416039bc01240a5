// Asks which columns go into a web page, and shows a row as its reader will see it.
#pragma once

#include "engine/map/exports/page.h"

#include <QWidget>
#include <functional>

namespace driftmap {

void askForPageColumns(QWidget* parent, const Page& page,
                       const std::function<void(const std::vector<PageColumn>&)>& take);

} // namespace driftmap
