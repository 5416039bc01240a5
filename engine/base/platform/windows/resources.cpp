#include "engine/base/platform/resources.h"

#include "engine/base/platform/windows/win32.h"

#include <algorithm>
#include <bit>

namespace driftmap {

int usableCores() {
    DWORD_PTR allowed = 0;
    DWORD_PTR all = 0;
    GetProcessAffinityMask(GetCurrentProcess(), &allowed, &all); // which gives 0 if it spans groups of 64 processors
    return std::max(1, allowed != 0 ? std::popcount(allowed) : int(GetActiveProcessorCount(ALL_PROCESSOR_GROUPS)));
}

double memoryLimit() {
    MEMORYSTATUSEX status{};
    status.dwLength = sizeof status;
    return GlobalMemoryStatusEx(&status) != 0 ? double(status.ullTotalPhys) : double(INFINITY);
}

void lowerThreadPriority() {
    SetThreadPriority(GetCurrentThread(), THREAD_PRIORITY_BELOW_NORMAL);
}

bool hasLoweredItsPriority() {
    return GetThreadPriority(GetCurrentThread()) == THREAD_PRIORITY_BELOW_NORMAL;
}

long processId() {
    return long(GetCurrentProcessId());
}

} // namespace driftmap
