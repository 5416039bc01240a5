#include "engine/base/platform/shared_library.h"

#include "engine/base/platform/windows/win32.h"

#include <array>

namespace driftmap {

SharedLibrary::SharedLibrary(std::span<const char* const> names) {
    for (const char* name : names) {
        const std::wstring wide = utf16Of(name);
        // Never from the working folder, which may be that of someone else's data.
        handle_ = LoadLibraryExW(wide.c_str(), nullptr, LOAD_LIBRARY_SEARCH_DEFAULT_DIRS);
        if (handle_)
            return;
        // The error is the same whether the library is missing or one that it needs.
        const std::error_code error = lastWindowsError();
        const bool isThere = error.value() != ERROR_MOD_NOT_FOUND ||
                             SearchPathW(nullptr, wide.c_str(), nullptr, 0, nullptr, nullptr) > 0;
        if (isThere && failure_.empty())
            failure_ = std::string(name) + ": " + error.message();
    }
}

void* SharedLibrary::function(const char* name) const {
    return reinterpret_cast<void*>(GetProcAddress(static_cast<HMODULE>(handle_), name));
}

std::span<const char* const> openClLibraryNames() {
    static constexpr std::array names{"OpenCL.dll"};
    return names;
}

std::span<const char* const> onnxRuntimeNames() {
    static constexpr std::array names{"onnxruntime.dll"};
    return names;
}

std::span<const char* const> openClDriverNames() {
    return {}; // a driver registers itself as it is installed
}

} // namespace driftmap
