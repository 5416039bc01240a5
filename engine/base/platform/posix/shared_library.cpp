#include "engine/base/platform/shared_library.h"

#include <array>
#include <dlfcn.h>

namespace driftmap {

namespace {

/// dlerror gives no code. Of a file that it has found, glibc names the whole path, or the library that it lacks.
bool saysNotFound(std::string_view reason, const std::string& name) {
    const auto has = [&](const char* words) { return reason.find(words) != std::string_view::npos; };
    const bool namesNoFile = !name.starts_with('/') && reason.starts_with(name + ':');
    return (namesNoFile && !has("ELFCLASS")) || has("(no such file") || has("image not found");
}

} // namespace

SharedLibrary::SharedLibrary(std::span<const char* const> names) {
    for (const char* name : names) {
        handle_ = dlopen(name, RTLD_NOW | RTLD_LOCAL);
        if (handle_)
            return;
        if (const char* reason = dlerror(); reason && failure_.empty() && !saysNotFound(reason, name))
            failure_ = reason;
    }
}

void* SharedLibrary::function(const char* name) const {
    return dlsym(handle_, name);
}

std::span<const char* const> openClLibraryNames() {
#ifdef __APPLE__
    static constexpr std::array names{"/System/Library/Frameworks/OpenCL.framework/OpenCL"};
#else
    static constexpr std::array names{"libOpenCL.so.1", "libOpenCL.so"};
#endif
    return names;
}

std::span<const char* const> onnxRuntimeNames() {
    static constexpr std::array names{"libonnxruntime.so.1", "libonnxruntime.so",
                                      "libonnxruntime.so.1.21" /* Debian 13's */, "libonnxruntime.dylib"};
    return names;
}

std::span<const char* const> openClDriverNames() {
    static constexpr std::array names{"libnvidia-opencl.so.1", "/usr/local/nvidia/lib64/libnvidia-opencl.so.1",
                                      "libamdocl64.so", "/opt/rocm/lib/libamdocl64.so",
                                      "/usr/lib/x86_64-linux-gnu/intel-opencl/libigdrcl.so"};
    return names;
}

} // namespace driftmap
