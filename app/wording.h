// How the command line words notes and errors.
#pragma once

#include "driftmap/message.h"

namespace driftmap {

/// "--scale none".
inline std::string asFlag(const Remedy& remedy) {
    return "--" + remedy.option + (remedy.value.empty() ? "" : ' ' + remedy.value);
}

} // namespace driftmap
