#include "engine/base/platform/resources.h"

#include <algorithm>
#include <fstream>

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

} // namespace driftmap
