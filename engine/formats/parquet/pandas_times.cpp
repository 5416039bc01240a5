#include "engine/formats/parquet/pandas_times.h"

#include "engine/map/cells/dates.h"

#include <charconv>
#include <chrono>
#include <fmt/format.h>
#include <unicode/timezone.h>

namespace driftmap {

namespace {

constexpr std::int64_t nanosecondsOfDay = 86'400'000'000'000;

/// The quotient that is rounded down, and the rest, which is never negative.
std::pair<std::int64_t, std::int64_t> dividedDown(std::int64_t count, std::int64_t size) {
    return {count / size - (count % size < 0 ? 1 : 0), (count % size + size) % size};
}

std::optional<std::int64_t> wholeNumberIn(std::string_view text) {
    std::int64_t number = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    return error == std::errc() && end == text.data() + text.size() ? std::optional(number) : std::nullopt;
}

/// Nothing for a frequency that is not known.
std::optional<std::string> periodText(std::int64_t count, std::string_view frequency) {
    count = std::clamp<std::int64_t>(count, -(1LL << 50), 1LL << 50);
    const std::string_view unit = frequency.substr(0, frequency.find('-'));
    if (unit == "Y" || unit == "A")
        return std::to_string(1970 + count);
    if (unit == "Q" || unit == "M") {
        const auto [years, part] = dividedDown(count, unit == "Q" ? 4 : 12);
        return unit == "Q" ? fmt::format("{}Q{}", 1970 + years, part + 1)
                           : fmt::format("{}-{:02}", 1970 + years, part + 1);
    }
    if (unit == "W") {
        constexpr std::string_view lastDays = "SUNMONTUEWEDTHUFRISAT";
        const std::size_t named = frequency.size() == 5 ? lastDays.find(frequency.substr(2)) : 0;
        const std::int64_t last = 7 * count - 4 + std::int64_t(named % lastDays.size() / 3);
        return isoDate(last - 6) + '/' + isoDate(last);
    }
    static const std::map<std::string_view, std::pair<std::int64_t, std::size_t>> parts{
        // in a day, and the text's length
        {"D", {1, 10}},    {"h", {24, 16}},     {"H", {24, 16}},    {"min", {1440, 16}},
        {"T", {1440, 16}}, {"s", {86'400, 19}}, {"S", {86'400, 19}}};
    const auto found = parts.find(unit);
    if (found == parts.end())
        return std::nullopt;
    const auto [days, rest] = dividedDown(count, found->second.first);
    return isoDateTime(days, rest * (nanosecondsOfDay / found->second.first)).substr(0, found->second.second);
}

/// From "2024-01-01 15:30:00+00:00".
std::string inZone(const std::string& utc, const icu::TimeZone& zone) {
    constexpr std::size_t length = 19; // up to the seconds
    if (utc.size() < length + 6 || !utc.ends_with("+00:00") || utc[4] != '-')
        return utc;
    const auto field = [&](std::size_t at, std::size_t digits) {
        return wholeNumberIn(std::string_view(utc).substr(at, digits)).value_or(0);
    };
    const std::chrono::sys_days day = std::chrono::year(int(field(0, 4))) / int(field(5, 2)) / int(field(8, 2));
    const std::int64_t days = day.time_since_epoch().count();
    const std::int64_t seconds = 3600 * field(11, 2) + 60 * field(14, 2) + field(17, 2);
    std::int32_t usual = 0;
    std::int32_t summer = 0;
    UErrorCode status = U_ZERO_ERROR;
    zone.getOffset(1000 * double(86'400 * days + seconds), 0, usual, summer, status);
    const std::int64_t minutes = (usual + summer) / 60'000;
    return fmt::format("{}{}{}{:02}:{:02}", isoDateTime(days, (seconds + 60 * minutes) * 1'000'000'000),
                       utc.substr(length, utc.size() - length - 6), minutes < 0 ? '-' : '+', std::abs(minutes) / 60,
                       std::abs(minutes) % 60);
}

} // namespace

void spellTimes(TypedColumn& column, const std::string& type, const std::string& zone) {
    if (!zone.empty()) {
        const std::unique_ptr<icu::TimeZone> known(icu::TimeZone::createTimeZone(
            icu::UnicodeString::fromUTF8(zone[0] == '+' || zone[0] == '-' ? "GMT" + zone : zone)));
        for (std::string& text : column.texts)
            text = known ? inZone(text, *known) : text;
        return;
    }
    const std::size_t open = type.find('[');
    const bool periods = type.starts_with("period[");
    if ((!periods && !type.starts_with("timedelta64[")) || !column.listEnds.empty())
        return;
    const std::string unit = type.substr(open + 1, type.size() - open - 2);
    const std::int64_t perDay = nanosecondsOfDay / (unit == "s"    ? 1'000'000'000
                                                    : unit == "ms" ? 1'000'000
                                                    : unit == "us" ? 1000
                                                                   : 1);
    std::vector<std::optional<std::int64_t>> counts;
    for (std::size_t row = 0; row < column.rows(); ++row)
        counts.push_back(wholeNumberIn(column.text(row)));
    const bool wholeDays =
        std::ranges::all_of(counts, [&](const auto& count) { return count.value_or(0) % perDay == 0; });
    std::vector<std::string> texts;
    for (const std::optional<std::int64_t>& count : counts) {
        const auto [days, rest] = dividedDown(count.value_or(0), perDay);
        const std::optional<std::string> text =
            periods ? periodText(count.value_or(0), unit)
                    : fmt::format("{} days", days) +
                          (wholeDays ? "" : (days < 0 ? " +" : " ") + isoTime(rest * (nanosecondsOfDay / perDay)));
        if (!text)
            return;
        texts.push_back(count ? *text : "");
    }
    column = {.name = column.name, .texts = std::move(texts), .declared = Role::Label};
}

} // namespace driftmap
