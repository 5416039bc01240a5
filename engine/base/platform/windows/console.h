// Writing to a handle that may be a console, which shows text rightly only if it gets UTF-16.
#pragma once

#include "engine/base/platform/windows/win32.h"

namespace driftmap {

bool isConsole(HANDLE handle);

/// False, with the last error set, if that fails.
bool writeToHandle(HANDLE handle, std::string_view bytes);

} // namespace driftmap
