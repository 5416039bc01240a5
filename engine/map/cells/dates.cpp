#include "engine/map/cells/dates.h"

#include "engine/base/core/random.h"
#include "engine/base/core/text.h"
#include "engine/map/cells/numbers.h"

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <fmt/format.h>

namespace driftmap {

namespace {

constexpr double secondsInDay = 86'400;

std::chrono::year_month_day calendarDay(double days) {
    constexpr double farthest = 10'000'000; // within the calendar's years
    return std::chrono::sys_days(std::chrono::days(int(std::floor(std::clamp(days, -farthest, farthest)))));
}

/// A run of digits, or the name of a month.
struct DatePart {
    int value = 0;
    std::size_t digits = 0; ///< 0 for a name
};

/// From 1, or 0 unless the word is one of the names or at least three letters of its start.
int numberAmong(std::span<const std::string_view> names, const std::string& word) {
    const auto found = std::ranges::find_if(names, [&](std::string_view name) { return name.starts_with(word); });
    return word.size() < 3 || found == names.end() ? 0 : int(found - names.begin()) + 1;
}

class DateScanner {
public:
    explicit DateScanner(std::string_view text) : rest_(trimmed(text)) {}

    /// The day, the month and the year as they stand, or only two of them. Empty if the text is no date.
    std::span<const DatePart> takeDate() {
        static constexpr std::array<std::string_view, 12> months{"january",   "february", "march",    "april",
                                                                 "may",       "june",     "july",     "august",
                                                                 "september", "october",  "november", "december"};
        static constexpr std::array<std::string_view, 7> weekdays{"monday", "tuesday",  "wednesday", "thursday",
                                                                  "friday", "saturday", "sunday"};
        std::size_t count = 0;
        while (count < parts_.size() && !rest_.empty()) {
            const std::string word = takeLetters();
            if (!word.empty() && count == 0 && numberAmong(weekdays, word) > 0) {
                skip(", ");
                continue;
            }
            parts_[count] = word.empty() ? takeNumber() : DatePart{numberAmong(months, word)};
            if (parts_[count].digits == 0 && parts_[count].value == 0)
                return {};
            for (const std::string_view ending : {"st", "nd", "rd", "th"})
                rest_.remove_prefix(rest_.starts_with(ending) ? ending.size() : 0);
            if (++count < parts_.size() && !rest_.empty()) {
                marks += rest_[0];
                skip("-/., ");
            }
        }
        return std::span(parts_).first(count);
    }

    /// Since midnight. They are the whole day's if nothing follows the date.
    std::optional<Period> takeSeconds() {
        if (rest_.empty())
            return Period{0, secondsInDay};
        skip("T, ");
        const DatePart hour = takeNumber();
        if (hour.digits == 0 || !take(':'))
            return std::nullopt;
        const DatePart minute = takeNumber();
        const bool hasSeconds = take(':');
        const int second = hasSeconds ? takeNumber().value : 0;
        skip(".0123456789");
        skip(" ");
        const std::string word = takeLetters();
        const int hours = word == "am" || word == "pm" ? hour.value % 12 + (word == "pm" ? 12 : 0) : hour.value;
        skip("+-:0123456789 ");
        if (!rest_.empty() || word.size() > 4 || hour.value > 23 || minute.digits != 2 || minute.value > 59 ||
            second > 60)
            return std::nullopt;
        const double seconds = 3600 * hours + 60 * minute.value + second;
        return Period{seconds, seconds + (hasSeconds ? 1 : 60)};
    }

    std::string marks; ///< the first character between each two parts of the date

private:
    void skip(std::string_view any) { rest_.remove_prefix(std::min(rest_.find_first_not_of(any), rest_.size())); }
    bool take(char mark) {
        const bool found = rest_.starts_with(mark);
        rest_.remove_prefix(found ? 1 : 0);
        return found;
    }
    DatePart takeNumber() {
        DatePart part;
        for (; part.digits < 4 && !rest_.empty() && rest_[0] >= '0' && rest_[0] <= '9'; rest_.remove_prefix(1))
            part = {10 * part.value + (rest_[0] - '0'), part.digits + 1};
        return part;
    }
    std::string takeLetters() {
        std::string word;
        for (; !rest_.empty() && (rest_[0] | 32) >= 'a' && (rest_[0] | 32) <= 'z'; rest_.remove_prefix(1))
            word += char(rest_[0] | 32);
        return word;
    }

    std::string_view rest_;
    std::array<DatePart, 3> parts_;
};

std::optional<double> dayNumber(DatePart year, DatePart month, DatePart day) {
    constexpr int lastYearOfThisCentury = 68; // of those with two digits, as in POSIX
    const int full = year.digits == 4 ? year.value : year.value + (year.value <= lastYearOfThisCentury ? 2000 : 1900);
    const auto date = std::chrono::year(full) / month.value / day.value;
    if ((year.digits != 2 && year.digits != 4) || month.digits > 2 || day.digits == 0 || day.digits > 2 || !date.ok() ||
        full < 1000 || full > 2999)
        return std::nullopt;
    return double(std::chrono::sys_days(date).time_since_epoch().count());
}

/// Of three parts with these marks between them.
std::optional<double> dayOfParts(std::span<const DatePart> parts, std::string_view marks, DateOrder order) {
    const bool named = parts[0].digits == 0 || parts[1].digits == 0;
    if (!named && (marks[0] != marks[1] || std::string_view("-/.").find(marks[0]) == std::string_view::npos))
        return std::nullopt;
    if (parts[0].digits == 4)
        return dayNumber(parts[0], parts[1], parts[2]);
    const std::optional<double> dayFirst = dayNumber(parts[2], parts[1], parts[0]);
    const std::optional<double> monthFirst = dayNumber(parts[2], parts[0], parts[1]);
    if (named)
        return dayFirst ? dayFirst : monthFirst;
    if (marks[0] == '.' && parts[2].digits == 2 && parts[0].digits + parts[1].digits < 4) // a version, as 1.2.10 is
        return std::nullopt;
    if (order != DateOrder::Auto)
        return order == DateOrder::DayFirst ? dayFirst : monthFirst;
    if (dayFirst && monthFirst && dayFirst != monthFirst && marks[0] != '.') // who writes dots puts the day first
        return std::nullopt;
    return dayFirst ? dayFirst : monthFirst;
}

} // namespace

std::string isoDate(std::int64_t days) {
    const std::chrono::year_month_day date = calendarDay(double(days));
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

std::string dateText(double days) {
    const double seconds = std::round(std::clamp(days, -1e7, 1e7) * secondsInDay);
    const double day = std::floor(seconds / secondsInDay);
    const auto rest = std::int64_t(seconds - day * secondsInDay);
    return isoDate(std::int64_t(day)) + (rest == 0 ? "" : ' ' + isoTime(rest * 1'000'000'000));
}

int monthOfDay(double days) {
    const std::chrono::year_month_day date = calendarDay(days);
    return 12 * int(date.year()) + int(unsigned(date.month())) - 1;
}

double firstDayOfMonth(int month) {
    return double(
        std::chrono::sys_days(std::chrono::year(month / 12) / (month % 12 + 1) / 1).time_since_epoch().count());
}

std::optional<Period> parsePeriod(std::string_view text, DateOrder order) {
    constexpr std::size_t longestDate = 60;
    if (text.size() > longestDate)
        return std::nullopt;
    DateScanner scanner(text);
    const std::span<const DatePart> parts = scanner.takeDate();
    if (parts.size() == 2) {
        const bool yearFirst = parts[0].digits == 4;
        const DatePart year = parts[yearFirst ? 0 : 1];
        const DatePart month = parts[yearFirst ? 1 : 0];
        const bool joined =
            month.digits == 0 || (month.digits == 2 && (scanner.marks[0] == '-' || scanner.marks[0] == '/'));
        const std::optional<double> first = year.digits == 4 && joined ? dayNumber(year, month, {1, 1}) : std::nullopt;
        return first ? std::optional(Period{*first, firstDayOfMonth(monthOfDay(*first) + 1)}) : std::nullopt;
    }
    const std::optional<double> day = parts.size() == 3 ? dayOfParts(parts, scanner.marks, order) : std::nullopt;
    const std::optional<Period> time = day ? scanner.takeSeconds() : std::nullopt;
    if (!day || !time)
        return std::nullopt;
    return Period{(*day * secondsInDay + time->start) / secondsInDay, (*day * secondsInDay + time->end) / secondsInDay};
}

bool looksLikeDates(std::span<const std::string> cells) {
    std::size_t filled = 0;
    std::size_t dates = 0;
    for (const std::size_t row : spreadRows(cells.size(), 200)) {
        filled += isMissing(cells[row]) ? 0 : 1;
        dates += parsePeriod(cells[row], DateOrder::DayFirst) || parsePeriod(cells[row], DateOrder::MonthFirst) ? 1 : 0;
        if (filled > dates + 20)
            return false;
    }
    return dates > 0 && 10 * dates >= 9 * filled;
}

DateOrder orderOfDates(std::span<const std::string> cells) {
    constexpr int decisiveLead = 20;
    int lead = 0; // of the dates that need the day first over those that need the month first
    bool matters = false;
    for (std::size_t row = 0; row < cells.size() && std::abs(lead) < decisiveLead; ++row) {
        if (cells[row].find_first_not_of("0123456789") == 4) // the year comes first
            continue;
        const bool dayFirst = parsePeriod(cells[row], DateOrder::DayFirst).has_value();
        const bool monthFirst = parsePeriod(cells[row], DateOrder::MonthFirst).has_value();
        lead += int(dayFirst) - int(monthFirst);
        matters = matters || (dayFirst && monthFirst && !parsePeriod(cells[row], DateOrder::Auto));
    }
    return lead < 0 ? DateOrder::MonthFirst : lead > 0 || !matters ? DateOrder::DayFirst : DateOrder::Auto;
}

} // namespace driftmap
