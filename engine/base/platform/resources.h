// How much of the machine this process may use.
#pragma once

#include <cmath>
#include <filesystem>

namespace driftmap {

struct ControlGroupLimits {
    double cores = INFINITY;
    double bytes = INFINITY;
};

/// The tightest limits of the process's control groups and of all those above them, in version 1 or 2. `root` is where
/// proc/ and sys/ are.
ControlGroupLimits controlGroupLimits(const std::filesystem::path& root = "/");

/// The cores that the calling thread may run on, or fewer if a control group's quota says so.
int usableCores();

/// The machine's memory in bytes, or less if a control group or a resource limit says so.
double memoryLimit();

/// Puts the calling thread below the process's first, however often it is called. Does nothing where priorities belong
/// to processes.
void lowerThreadPriority();
/// Whether this thread has called that.
bool hasLoweredItsPriority();

/// Changes in the child of a fork.
long processId();

} // namespace driftmap
