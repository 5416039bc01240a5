// OpenCL 1.2, loaded when it is first asked for, so that Driftmap runs where it is not installed.
#pragma once

#include "driftmap/message.h"

#define CL_TARGET_OPENCL_VERSION 120
#include <CL/cl.h>
#include <optional>

namespace driftmap {

/// No device, or one that has failed. The run can go on on the CPU.
struct DeviceError : Error {
    using Error::Error;
};

struct OpenCl {
    decltype(&clGetPlatformIDs) getPlatformIDs;
    decltype(&clGetDeviceIDs) getDeviceIDs;
    decltype(&clGetDeviceInfo) getDeviceInfo;
    decltype(&clCreateContext) createContext;
    decltype(&clReleaseContext) releaseContext;
    decltype(&clCreateCommandQueue) createCommandQueue;
    decltype(&clReleaseCommandQueue) releaseCommandQueue;
    decltype(&clCreateProgramWithSource) createProgramWithSource;
    decltype(&clBuildProgram) buildProgram;
    decltype(&clGetProgramBuildInfo) getProgramBuildInfo;
    decltype(&clReleaseProgram) releaseProgram;
    decltype(&clCreateKernel) createKernel;
    decltype(&clReleaseKernel) releaseKernel;
    decltype(&clGetKernelWorkGroupInfo) getKernelWorkGroupInfo;
    decltype(&clSetKernelArg) setKernelArg;
    decltype(&clCreateBuffer) createBuffer;
    decltype(&clReleaseMemObject) releaseMemObject;
    decltype(&clEnqueueNDRangeKernel) enqueueNDRangeKernel;
    decltype(&clEnqueueReadBuffer) enqueueReadBuffer;
    decltype(&clFlush) flush;
    decltype(&clFinish) finish;
    decltype(&clGetEventInfo) getEventInfo;
    decltype(&clReleaseEvent) releaseEvent;
};

/// Throws DeviceError if there is no OpenCL library. Tests replace functions in it to make a device fail.
OpenCl& openCl();

/// The functions of one driver's own library, if that is there and has a platform. It serves where no ICD file names
/// the driver, as in most containers.
std::optional<OpenCl> loadDriver(const char* name);

/// Throws DeviceError unless the status is success. `doing` completes "The device failed while".
void require(cl_int status, const char* doing);

} // namespace driftmap
