#include "engine/platform/resources.h"

#include "engine/platform/system.h"

#include <algorithm>
#include <fstream>
#include <sys/resource.h>
#include <thread>
#include <unistd.h>

#if DRIFTMAP_LINUX
#include <sched.h>
#endif

namespace driftmap {

namespace {

/// A word that is not a positive number, such as "max" or -1, means that there is no limit.
double limitIn(const std::filesystem::path& file, int word = 0) {
    std::ifstream stream(file);
    double value = 0;
    for (int at = 0; at <= word; ++at)
        if (!(stream >> value))
            return INFINITY;
    return value > 0 ? value : INFINITY;
}

void tighten(ControlGroupLimits& limits, const std::filesystem::path& group) {
    const auto allow = [&](double quota, double period) {
        if (std::isfinite(quota) && std::isfinite(period))
            limits.cores = std::min(limits.cores, quota / period);
    };
    allow(limitIn(group / "cpu.max"), limitIn(group / "cpu.max", 1));
    allow(limitIn(group / "cpu.cfs_quota_us"), limitIn(group / "cpu.cfs_period_us"));
    limits.bytes = std::min({limits.bytes, limitIn(group / "memory.max"), limitIn(group / "memory.limit_in_bytes")});
}

} // namespace

ControlGroupLimits controlGroupLimits(const std::filesystem::path& root) {
    ControlGroupLimits limits;
    std::ifstream groups(root / "proc/self/cgroup");
    // Each line is "number:controllers:path". Version 2 names no controllers, and has no folder for them.
    for (std::string number, controllers, path;
         std::getline(groups, number, ':') && std::getline(groups, controllers, ':') && std::getline(groups, path);) {
        std::filesystem::path group = root / "sys/fs/cgroup" / controllers;
        tighten(limits, group);
        for (const std::filesystem::path& part : std::filesystem::path(path).relative_path())
            tighten(limits, group /= part);
    }
    return limits;
}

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
    setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + 10);
#endif
}

long processId() {
    return getpid();
}

} // namespace driftmap
