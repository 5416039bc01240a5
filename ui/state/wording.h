// How the window words notes and errors: by its own controls.
#pragma once

#include "driftmap/message.h"

#include <QString>

namespace driftmap {

std::string asControl(const Remedy& remedy);
QString inWindowWords(const Message& message);

} // namespace driftmap
