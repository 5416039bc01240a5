#include "engine/embedding/backends/opencl/loader.h"

#include "engine/base/platform/shared_library.h"

#include <fmt/format.h>

namespace driftmap {

namespace {

/// Becomes a pointer to a function of any type.
struct Loaded {
    const SharedLibrary& library;
    const char* name;

    template <typename Function>
    operator Function*() const {
        void* const function = library.function(name);
        if (!function)
            throw DeviceError(
                fmt::format("OpenCL's library lacks {}, so it is older than version 1.2 or damaged.", name));
        return reinterpret_cast<Function*>(function);
    }
};

OpenCl loadOpenCl() {
    const SharedLibrary library(openClLibraryNames());
    if (!library.isLoaded() && library.failure().empty())
        throw DeviceError(
            "OpenCL is not installed. It comes with a graphics card's driver, or as the package pocl-opencl-icd.");
    if (!library.isLoaded())
        throw DeviceError(fmt::format("OpenCL is installed, but cannot be loaded: {}.", library.failure()));
    const auto load = [&](const char* name) { return Loaded{library, name}; };
    return {load("clGetPlatformIDs"),
            load("clGetDeviceIDs"),
            load("clGetDeviceInfo"),
            load("clCreateContext"),
            load("clReleaseContext"),
            load("clCreateCommandQueue"),
            load("clReleaseCommandQueue"),
            load("clCreateProgramWithSource"),
            load("clBuildProgram"),
            load("clGetProgramBuildInfo"),
            load("clReleaseProgram"),
            load("clCreateKernel"),
            load("clReleaseKernel"),
            load("clGetKernelWorkGroupInfo"),
            load("clSetKernelArg"),
            load("clCreateBuffer"),
            load("clReleaseMemObject"),
            load("clEnqueueNDRangeKernel"),
            load("clEnqueueReadBuffer"),
            load("clFlush"),
            load("clFinish"),
            load("clGetEventInfo"),
            load("clReleaseEvent")};
}

} // namespace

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
