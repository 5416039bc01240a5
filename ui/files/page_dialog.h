// Asks which columns go into a web page.
#pragma once

#include "ui/draw/page.h"

#include <QWidget>
#include <functional>

namespace driftmap {

void askForPageColumns(QWidget* parent, const Dataset& data, const Findings& findings,
                       const std::function<void(const std::vector<PageColumn>&)>& take);

} // namespace driftmap
