// A library that may not be installed, and is loaded while the program runs.
#pragma once

#include <span>
#include <string>

namespace driftmap {

class SharedLibrary {
public:
    /// Loads the first of these that can be loaded, which then stays loaded.
    explicit SharedLibrary(std::span<const char* const> names);

    bool isLoaded() const { return handle_ != nullptr; }
    /// The system's reason, if one of them is there and cannot be loaded. Empty if none is there.
    const std::string& failure() const { return failure_; }
    /// Null if the loaded library has none of this name.
    void* function(const char* name) const;

private:
    void* handle_ = nullptr;
    std::string failure_;
};

/// What OpenCL's library is called on this system.
std::span<const char* const> openClLibraryNames();
/// Those of the graphics cards' drivers, which that library normally finds by itself.
std::span<const char* const> openClDriverNames();
/// Those of ONNX Runtime.
std::span<const char* const> onnxRuntimeNames();

} // namespace driftmap
