// How the command line words notes and errors.
#pragma once

#include "driftmap/message.h"

namespace driftmap {

/// "--scale none".
inline std::string asFlag(const Remedy& remedy) {
    if (remedy.option == "transpose")
        return remedy.value == "no" ? "--no-transpose" : "--transpose";
    return "--" + remedy.option + (remedy.value.empty() ? "" : ' ' + remedy.value);
}

} // namespace driftmap
