#include "engine/base/core/limits.h"

#include "engine/base/core/error.h"
#include "engine/base/core/text.h"
#include "engine/base/platform/mapped_file.h"
#include "engine/base/platform/resources.h"

#include <algorithm>
#include <fmt/format.h>

namespace driftmap {

std::string describeBytes(double bytes) {
    if (bytes >= 1e9)
        return fmt::format("{:.1f} GB", bytes / 1e9);
    return bytes >= 1e6 ? fmt::format("{:.0f} MB", bytes / 1e6) : counted(static_cast<std::size_t>(bytes), "byte");
}

void requireMemory(double bytes, std::string_view what) {
    static const double ceiling = memoryLimit();
    constexpr double usableShare = 0.9;
    if (bytes <= usableShare * ceiling)
        return;
    const std::string needed = describeBytes(bytes);
    const std::string present = describeBytes(ceiling);
    if (bytes > ceiling && needed != present)
        throw InputError(fmt::format("{} needs about {} of memory, and there is {} in all.", what, needed, present));
    throw InputError(
        fmt::format("{} needs about {} of memory, which would leave too little of the {} that there is in all.", what,
                    needed, present));
}

void requireShape(std::size_t rows, std::size_t columns, std::string_view file) {
    if (rows > maxRows)
        throw InputError(Place{std::string(file)},
                         fmt::format("{} rows are more than the limit of {}.", grouped(rows), grouped(maxRows)));
    if (columns > maxColumns)
        throw InputError(Place{std::string(file)}, fmt::format("{} columns are more than the limit of {}.",
                                                               grouped(columns), grouped(maxColumns)));
}

void requireBacked(std::size_t declared, std::size_t entries, std::string_view file) {
    if (declared > 100'000 + 100 * entries)
        throw InputError(Place{std::string(file)},
                         fmt::format("its header declares {} rows, columns or nodes for only {} of data.",
                                     grouped(declared), counted(entries, "line")));
}

void requireDense(std::size_t rows, std::size_t columns, std::string_view file) {
    requireShape(rows, columns, file);
    inFile(std::string(file), [&] {
        requireMemory(double(rows) * double(columns) * sizeof(float),
                      fmt::format("a table of {} × {}", grouped(rows), grouped(columns)));
    });
}

std::atomic<std::size_t>& smallestMappedFile() {
    static std::atomic<std::size_t> bytes = std::size_t(std::min(memoryLimit() / 2, 1e18));
    return bytes;
}

void requireMappedFilesUnchanged() {
    if (const std::optional<std::string> path = MappedFile::firstChanged())
        throw InputError(Place{*path}, "it was changed while Driftmap was using it. Open it again.");
}

} // namespace driftmap
