#include "engine/base/platform/windows/console.h"

#include <algorithm>

namespace driftmap {

bool isConsole(HANDLE handle) {
    DWORD mode = 0;
    return GetConsoleMode(handle, &mode) != 0;
}

bool writeToHandle(HANDLE handle, std::string_view bytes) {
    constexpr std::size_t mostAtOnce = std::size_t{1} << 24;
    DWORD written = 0;
    if (isConsole(handle)) {
        const std::wstring wide = utf16Of(bytes);
        for (std::wstring_view rest = wide; !rest.empty(); rest.remove_prefix(written))
            if (WriteConsoleW(handle, rest.data(), DWORD(std::min(rest.size(), mostAtOnce)), &written, nullptr) == 0)
                return false;
        return true;
    }
    for (; !bytes.empty(); bytes.remove_prefix(written))
        if (WriteFile(handle, bytes.data(), DWORD(std::min(bytes.size(), mostAtOnce)), &written, nullptr) == 0)
            return false;
    return true;
}

} // namespace driftmap
