// What a map is called in captions and controls.
#pragma once

#include "driftmap/settings.h"

#include <QString>

namespace driftmap {

/// What these settings are known as, with normalization on and off.
std::pair<QString, QString> methodNames(const Settings& settings);
/// One of those, or "30% t-SNE" between them.
QString methodName(const Settings& settings);

} // namespace driftmap
