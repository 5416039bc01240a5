// Asks which columns go into a web page.
#pragma once

#include "engine/findings/labeling.h"

#include <QWidget>
#include <functional>

namespace driftmap {

void askForPageColumns(QWidget* parent, const Dataset& data, const Findings& findings,
                       const std::function<void(const std::vector<std::string>&)>& take);

} // namespace driftmap
