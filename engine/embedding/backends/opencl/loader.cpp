#include "engine/embedding/backends/opencl/loader.h"

#include "engine/base/platform/shared_library.h"

#include <array>
#include <fmt/format.h>

namespace driftmap {

namespace {

/// Becomes a pointer to a function of any type.
struct Loaded {
    void* function;
    const char* name;

    template <typename Function>
    operator Function*() const {
        if (!function)
            throw DeviceError(
                fmt::format("OpenCL's library lacks {}, so it is older than version 1.2 or damaged.", name));
        return reinterpret_cast<Function*>(function);
    }
};

/// `find(name, entry)` goes by a function's name, or by its fixed entry in a driver's table, as in CL/cl_icd.h.
template <typename Find>
OpenCl functionsOf(const Find& find) {
    const auto load = [&find](const char* name, std::size_t entry) { return Loaded{find(name, entry), name}; };
    return {load("clGetPlatformIDs", 0),
            load("clGetDeviceIDs", 2),
            load("clGetDeviceInfo", 3),
            load("clCreateContext", 4),
            load("clReleaseContext", 7),
            load("clCreateCommandQueue", 9),
            load("clReleaseCommandQueue", 11),
            load("clCreateProgramWithSource", 26),
            load("clBuildProgram", 30),
            load("clGetProgramBuildInfo", 33),
            load("clReleaseProgram", 29),
            load("clCreateKernel", 34),
            load("clReleaseKernel", 37),
            load("clGetKernelWorkGroupInfo", 40),
            load("clSetKernelArg", 38),
            load("clCreateBuffer", 14),
            load("clReleaseMemObject", 18),
            load("clEnqueueNDRangeKernel", 59),
            load("clEnqueueReadBuffer", 48),
            load("clFlush", 46),
            load("clFinish", 47),
            load("clGetEventInfo", 42),
            load("clReleaseEvent", 44)};
}

bool hasPlatform(const OpenCl& functions) {
    cl_uint count = 0;
    return functions.getPlatformIDs(0, nullptr, &count) == CL_SUCCESS && count > 0;
}

OpenCl loadOpenCl() {
    const SharedLibrary library(openClLibraryNames());
    std::optional<OpenCl> installed;
    if (library.isLoaded())
        installed = functionsOf([&](const char* name, std::size_t /*entry*/) { return library.function(name); });
    if (installed && hasPlatform(*installed))
        return *installed;
    for (const char* name : openClDriverNames())
        if (const std::optional<OpenCl> driver = loadDriver(name))
            return *driver;
    if (installed)
        return *installed;
    if (library.failure().empty())
        throw DeviceError(
            "OpenCL is not installed. It comes with a graphics card's driver, or as the package pocl-opencl-icd.");
    throw DeviceError(fmt::format("OpenCL is installed, but cannot be loaded: {}.", library.failure()));
}

} // namespace

// As the extension cl_khr_icd lays down: a driver gives out its platforms, and each begins with the table of functions.
std::optional<OpenCl> loadDriver(const char* name) {
    const SharedLibrary library(std::array{name});
    void* const lookUp = library.isLoaded() ? library.function("clGetExtensionFunctionAddress") : nullptr;
    const auto listPlatforms = reinterpret_cast<decltype(&clGetPlatformIDs)>(
        lookUp ? reinterpret_cast<void*(CL_API_CALL*)(const char*)>(lookUp)("clIcdGetPlatformIDsKHR") : nullptr);
    cl_platform_id platform = nullptr;
    if (!listPlatforms || listPlatforms(1, &platform, nullptr) != CL_SUCCESS || !platform)
        return std::nullopt;
    void* const* const table = *reinterpret_cast<void* const* const*>(platform);
    return functionsOf([&](const char* /*name*/, std::size_t entry) {
        return entry == 0 ? reinterpret_cast<void*>(listPlatforms) : table[entry];
    });
}

OpenCl& openCl() {
    static OpenCl functions = loadOpenCl();
    return functions;
}

void require(cl_int status, const char* doing) {
    if (status == CL_MEM_OBJECT_ALLOCATION_FAILURE || status == CL_INVALID_BUFFER_SIZE ||
        status == CL_OUT_OF_HOST_MEMORY)
        throw DeviceError(fmt::format("The device ran out of memory while {}.", doing));
    if (status != CL_SUCCESS)
        throw DeviceError(fmt::format("The device failed while {}, with OpenCL's error {}.", doing, status));
}

} // namespace driftmap
