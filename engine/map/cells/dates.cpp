#include "engine/map/cells/dates.h"

#include <algorithm>
#include <chrono>
#include <fmt/format.h>

namespace driftmap {

std::string isoDate(std::int64_t days) {
    constexpr std::int64_t farthest = 10'000'000; // within the calendar's years
    const std::chrono::year_month_day date{
        std::chrono::sys_days(std::chrono::days(std::clamp(days, -farthest, farthest)))};
    return fmt::format("{:04}-{:02}-{:02}", int(date.year()), unsigned(date.month()), unsigned(date.day()));
}

std::string isoTime(std::int64_t nanoseconds) {
    const std::int64_t seconds = nanoseconds / 1'000'000'000;
    std::string text = fmt::format("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    if (const std::int64_t fraction = nanoseconds % 1'000'000'000; fraction > 0) {
        text += fmt::format(".{:09}", fraction);
        while (text.ends_with("000"))
            text.resize(text.size() - 3);
    }
    return text;
}

std::string isoDateTime(std::int64_t days, std::int64_t nanoseconds) {
    constexpr std::int64_t day = 86'400'000'000'000;
    const std::int64_t rest = nanoseconds % day;
    return isoDate(days + nanoseconds / day - (rest < 0 ? 1 : 0)) + ' ' + isoTime(rest < 0 ? rest + day : rest);
}

} // namespace driftmap
