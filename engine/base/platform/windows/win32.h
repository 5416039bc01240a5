// Windows's own header, and the ways between its texts and errors and ours.
#pragma once

#ifndef NOMINMAX
#define NOMINMAX
#endif
#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#include <string>
#include <system_error>

namespace driftmap {

/// From UTF-8. What is not UTF-8 becomes U+FFFD.
inline std::wstring utf16Of(std::string_view text) {
    std::wstring wide(text.size(), L'\0');
    wide.resize(
        std::size_t(MultiByteToWideChar(CP_UTF8, 0, text.data(), int(text.size()), wide.data(), int(wide.size()))));
    return wide;
}

inline std::error_code lastWindowsError() {
    return {int(GetLastError()), std::system_category()};
}

} // namespace driftmap
