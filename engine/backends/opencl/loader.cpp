#include "engine/backends/opencl/loader.h"

#include "engine/platform/shared_library.h"

#include <fmt/format.h>

namespace driftmap {

namespace {

/// Becomes a pointer to a function of any type.
struct Loaded {
    const char* name;

    template <typename Function>
    operator Function*() const {
        void* const function = findFunction({"libOpenCL.so.1", "libOpenCL.so"}, name);
        if (!function)
            throw DeviceError(
                "OpenCL is not installed. It comes with a graphics card's driver, or as the package pocl-opencl-icd.");
        return reinterpret_cast<Function*>(function);
    }
};

} // namespace

OpenCl& openCl() {
    static OpenCl functions{Loaded{"clGetPlatformIDs"},
                            Loaded{"clGetDeviceIDs"},
                            Loaded{"clGetDeviceInfo"},
                            Loaded{"clCreateContext"},
                            Loaded{"clReleaseContext"},
                            Loaded{"clCreateCommandQueue"},
                            Loaded{"clReleaseCommandQueue"},
                            Loaded{"clCreateProgramWithSource"},
                            Loaded{"clBuildProgram"},
                            Loaded{"clGetProgramBuildInfo"},
                            Loaded{"clReleaseProgram"},
                            Loaded{"clCreateKernel"},
                            Loaded{"clReleaseKernel"},
                            Loaded{"clGetKernelWorkGroupInfo"},
                            Loaded{"clSetKernelArg"},
                            Loaded{"clCreateBuffer"},
                            Loaded{"clReleaseMemObject"},
                            Loaded{"clEnqueueNDRangeKernel"},
                            Loaded{"clEnqueueReadBuffer"},
                            Loaded{"clFlush"},
                            Loaded{"clFinish"}};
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
