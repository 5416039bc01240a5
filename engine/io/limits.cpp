#include "engine/io/limits.h"

#include "engine/core/error.h"
#include "engine/core/text.h"

#include <algorithm>
#include <fmt/core.h>
#include <fstream>
#include <sys/resource.h>
#include <unistd.h>

namespace driftmap {

namespace {

/// The machine's memory, or less if a container or a resource limit says so.
double memoryCeiling() {
    double bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGE_SIZE));
    if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
        bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
    if (double container = 0; std::ifstream("/sys/fs/cgroup/memory.max") >> container)
        bytes = std::min(bytes, container);
    return bytes;
}

} // namespace

std::string describeBytes(double bytes) {
    if (bytes >= 1e9)
        return fmt::format("{:.1f} GB", bytes / 1e9);
    return bytes >= 1e6 ? fmt::format("{:.0f} MB", bytes / 1e6) : counted(static_cast<std::size_t>(bytes), "byte");
}

void requireMemory(double bytes, std::string_view what) {
    static const double ceiling = memoryCeiling();
    if (bytes > 0.9 * ceiling)
        throw InputError(fmt::format("{} needs about {} of memory, and there is {} in all.", what, describeBytes(bytes),
                                     describeBytes(ceiling)));
}

void requireShape(std::size_t rows, std::size_t columns, std::string_view file) {
    if (rows > maxRows)
        throw InputError(
            fmt::format("{}: {} rows are more than the limit of {}.", file, grouped(rows), grouped(maxRows)));
    if (columns > maxColumns)
        throw InputError(
            fmt::format("{}: {} columns are more than the limit of {}.", file, grouped(columns), grouped(maxColumns)));
}

void requireBacked(std::size_t declared, std::size_t entries, std::string_view file) {
    if (declared > 100'000 + 100 * entries)
        throw InputError(fmt::format("{}: its header declares {} rows, columns or nodes for only {} of data.", file,
                                     grouped(declared), counted(entries, "line")));
}

void requireDense(std::size_t rows, std::size_t columns, std::string_view file) {
    requireShape(rows, columns, file);
    requireMemory(double(rows) * double(columns) * sizeof(float),
                  fmt::format("{}: a table of {} × {}", file, grouped(rows), grouped(columns)));
}

} // namespace driftmap
