// How the window words notes and errors: by its own controls.
#pragma once

#include "driftmap/message.h"
#include "driftmap/settings.h"

#include <QString>

namespace driftmap {

std::string asControl(const Remedy& remedy);
QString inWindowWords(const Message& message);

/// What these settings are known as, with normalization on and off.
std::pair<QString, QString> methodNames(const Settings& settings);
QString methodName(const Settings& settings);

} // namespace driftmap
