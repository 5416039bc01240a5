// Dates and times as ISO 8601 writes them.
#pragma once

#include <cstdint>
#include <string>

namespace driftmap {

/// For days since 1970.
std::string isoDate(std::int64_t days);
/// With as many decimals as it takes.
std::string isoTime(std::int64_t nanoseconds);
/// The nanoseconds may be negative, or more than a day.
std::string isoDateTime(std::int64_t days, std::int64_t nanoseconds);

} // namespace driftmap
