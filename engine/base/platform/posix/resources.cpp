#include "engine/base/platform/resources.h"

#include "engine/base/platform/system.h"

#include <algorithm>
#include <sys/resource.h>
#include <thread>
#include <unistd.h>

#if DRIFTMAP_LINUX
#include <sched.h>
#endif

namespace driftmap {

namespace {

thread_local bool isLowered = false;

} // namespace

int usableCores() {
    double cores = std::thread::hardware_concurrency();
#if DRIFTMAP_LINUX
    if (cpu_set_t allowed; sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        cores = CPU_COUNT(&allowed);
    static const double quota = controlGroupLimits().cores;
    cores = std::min(cores, std::ceil(quota));
#endif
    return std::max(1, static_cast<int>(cores));
}

double memoryLimit() {
    double bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGE_SIZE));
    if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
        bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
    return std::min(bytes, controlGroupLimits().bytes);
}

void lowerThreadPriority() {
#if DRIFTMAP_LINUX
    if (!isLowered)
        setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, id_t(getpid())) + 10);
#endif
    isLowered = true;
}

bool hasLoweredItsPriority() {
    return isLowered;
}

long processId() {
    return getpid();
}

} // namespace driftmap
