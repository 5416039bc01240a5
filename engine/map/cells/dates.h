// Reads dates as people write them, and writes them as ISO 8601 does. A point in time is its days since 1970.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>

namespace driftmap {

/// For days since 1970.
std::string isoDate(std::int64_t days);
/// With as many decimals as it takes.
std::string isoTime(std::int64_t nanoseconds);
/// The nanoseconds may be negative, or more than a day.
std::string isoDateTime(std::int64_t days, std::int64_t nanoseconds);
/// With the time of day, to the second, unless that is midnight.
std::string dateText(double days);

/// Months are counted from January of the year 0.
int monthOfDay(double days);
double firstDayOfMonth(int month);

/// Which comes first in a date such as 03/04/2021.
enum class DateOrder { Auto, DayFirst, MonthFirst };

/// All that a text stands for: a month, a day, a minute or a second. The end is no part of it.
struct Period {
    double start = 0;
    double end = 0;

    bool operator==(const Period&) const = default;
};

/// Such as 2021-04, 2021-04-03T10:15:00Z, 3.4.2021, 4/3/21 10:15 PM or 3 April 2021. A time zone is passed over, so
/// that the day is the one that is written. Under `Auto`, a date that has two readings has none.
std::optional<Period> parsePeriod(std::string_view text, DateOrder order);

/// Whether nearly all of a sample of the cells that are no gaps are dates.
bool looksLikeDates(std::span<const std::string> cells);
/// The order that the dates themselves show, or `Auto` if it matters and none of them tells.
DateOrder orderOfDates(std::span<const std::string> cells);

} // namespace driftmap
