#include "engine/map/interpret/number_kinds.h"

#include "engine/base/core/statistics.h"
#include "engine/map/cells/dates.h"

#include <cmath>
#include <fmt/format.h>
#include <numeric>

namespace driftmap {

namespace {

std::size_t digitCount(double value) {
    return fmt::formatted_size("{:.0f}", value);
}

/// As yyyymm, yyyymmdd, or that with hours, minutes and seconds.
bool startsWithYear(double value) {
    const std::size_t digits = digitCount(value);
    if (digits < 6 || digits > 14 || digits % 2 != 0)
        return false;
    constexpr std::array<std::pair<int, int>, 7> ranges{
        {{19, 20}, {0, 99}, {1, 12}, {1, 31}, {0, 23}, {0, 59}, {0, 59}}};
    auto rest = std::int64_t(value);
    for (std::size_t pair = digits / 2; pair-- > 0; rest /= 100)
        if (rest % 100 < ranges.at(pair).first || rest % 100 > ranges.at(pair).second)
            return false;
    return true;
}

/// As ddmmyyyy or mmddyyyy, which may have lost a first zero.
bool endsWithYear(double value) {
    if (value < 1e6 || value >= 1e8)
        return false;
    const auto whole = std::int64_t(value);
    const auto [month, day] = std::minmax({whole / 1'000'000, whole / 10'000 % 100});
    return whole % 10'000 >= 1900 && whole % 10'000 < 2100 && month >= 1 && month <= 12 && day <= 31;
}

/// Puts the digits in place of the number signs, as far as they go. An hour gets its minutes.
std::string fillPattern(std::string_view pattern, std::string_view digits) {
    std::string text;
    for (std::size_t taken = 0; text.size() < pattern.size() && taken < digits.size();)
        text += pattern[text.size()] == '#' ? digits[taken++] : pattern[text.size()];
    return pattern.substr(text.size()) == ":##:##" ? text + ":00" : text;
}

/// Spread as draws from a range are, and not as a bell.
bool areEven(std::span<const double> values) {
    std::vector<double> all(values.begin(), values.end());
    return quantile(all, 0.75) - quantile(all, 0.25) > 0.43 * (quantile(all, 0.98) - quantile(all, 0.02));
}

/// The rows in which a column of truth values, or of 0 and 1, is true. None for any other column.
std::optional<std::vector<std::size_t>> rowsOfOnes(const ColumnSample& sample) {
    if (sample.words > 0)
        return sample.truthValues == sample.words && sample.numbers.empty() ? std::optional(sample.trueRows)
                                                                            : std::nullopt;
    std::vector<std::size_t> ones;
    for (std::size_t s = 0; s < sample.numbers.size(); ++s) {
        if (sample.numbers[s] == 1)
            ones.push_back(sample.rows[s]);
        else if (sample.numbers[s] != 0)
            return std::nullopt;
    }
    return sample.numbers.empty() ? std::nullopt : std::optional(ones);
}

} // namespace

bool areWhole(std::span<const double> values) {
    return std::ranges::all_of(values, [](double value) { return value == std::floor(value); });
}

bool areFlagsOrCodes(std::span<const double> values) {
    constexpr std::size_t mostCodes = 30;
    std::set<double> seen;
    std::size_t count = 0;
    for (const double value : values) {
        count += std::isfinite(value) ? 1 : 0;
        if (std::isfinite(value) && seen.insert(value).second && seen.size() > mostCodes)
            return false;
    }
    const std::vector<double> codes(seen.begin(), seen.end());
    if (codes.size() < 2 || count < 8 * codes.size())
        return false;
    if (codes.size() == 2)
        return true;
    if (!areWhole(codes) || codes[0] < 10 || codes.back() > 1e15 ||
        digitCount(codes[0]) + (codes[0] >= 1000 ? 1 : 0) < digitCount(codes.back())) // a first zero may be lost
        return false;
    std::int64_t divisor = 0;
    double narrowest = INFINITY;
    for (std::size_t c = 0; c < codes.size(); ++c) {
        divisor = std::gcd(divisor, std::int64_t(codes[c]));
        narrowest = c > 0 ? std::min(narrowest, codes[c] - codes[c - 1]) : narrowest;
    }
    const double span = codes.back() - codes[0];
    const auto without = [&](std::size_t outer) {
        return std::min(codes[codes.size() - 1 - outer] - codes[0], codes.back() - codes[outer]);
    };
    // One far value beside a scale is a sign for a gap.
    const bool scale = codes.size() > 3 && without(1) < 2 * double(codes.size());
    return divisor < 4 && !scale && span > 5 * double(codes.size()) && span > narrowest * double(codes.size() - 1);
}

std::function<std::string(double)> dateWriterFor(std::span<const double> values) {
    constexpr std::size_t fewestDistinct = 8;
    constexpr double spreadsheetDayOf1970 = 25'569;
    if (std::set(values.begin(), values.end()).size() < fewestDistinct)
        return nullptr;
    const auto [least, most] = std::ranges::minmax(values);
    for (const double perSecond : {1.0, 1e3, 1e6, 1e9})
        if (least > 8e8 * perSecond && most < 2.1e9 * perSecond) // from 1995 to 2036
            return [perSecond](double value) { return dateText(value / perSecond / 86'400); };
    const bool round = std::ranges::all_of(values, [](double value) { return std::fmod(value, 10) == 0; });
    if (!areWhole(values) || round || least <= 0)
        return nullptr;
    if (least > 36'000 && most < 47'000 && areEven(values)) // from 1998 to 2028
        return [](double value) { return dateText(value - spreadsheetDayOf1970); };
    if (std::ranges::all_of(values, startsWithYear))
        return [](double value) { return fillPattern("####-##-## ##:##:##", fmt::format("{:.0f}", value)); };
    if (std::ranges::all_of(values, endsWithYear))
        return [](double value) { return fillPattern("##/##/####", fmt::format("{:08.0f}", value)); };
    return nullptr;
}

std::string whyIds(std::span<const double> values, std::size_t rows, bool standsFirst) {
    std::vector<double> sorted(values.begin(), values.end());
    std::ranges::sort(sorted);
    const auto count = double(sorted.size());
    const auto distinct = double(std::set(values.begin(), values.end()).size());
    if (count < 20 || !areWhole(values) || sorted[0] < 0 || distinct < 0.97 * count)
        return {};
    const auto at = [&](double share) { return sorted[std::size_t(share * (count - 1))]; };
    const double middle = at(0.75) - at(0.25);
    const std::size_t digits = digitCount(sorted[0]);
    if (sorted[0] >= 1e15)
        return "has numbers too long to be measurements";
    // By the birthday problem, measurements that lie so close together would have about this many ties.
    const double ties = count * count / (4 * middle);
    if (distinct == count && (ties > 7 || std::abs(sorted.back() - sorted[0] - double(rows)) < 0.03 * double(rows)))
        return "has a whole number of its own in each row";
    const bool round =
        std::ranges::count_if(values, [](double value) { return std::fmod(value, 10) == 0; }) > std::ssize(values) / 2;
    if (!round && digits == digitCount(sorted.back()) &&
        (digits >= 9 || (digits >= 7 && standsFirst && areEven(values))))
        return "has a long number of its own in each row";
    return {};
}

std::string_view commonStart(std::span<const std::string> names) {
    std::string_view start = names[0];
    for (const std::string& name : names)
        start = start.substr(0, std::size_t(std::ranges::mismatch(start, name).in1 - start.begin()));
    const std::size_t mark = start.find_last_of("_.:= -");
    return mark == std::string_view::npos ? std::string_view() : start.substr(0, mark + 1);
}

Dummies findDummies(const Table& table, std::span<const ColumnSample> samples, const std::vector<bool>& candidates) {
    Dummies found;
    for (std::size_t first = 0; first < samples.size(); ++first) {
        const std::size_t cells = samples[first].numbers.size() + samples[first].words;
        std::vector<std::string> names;
        std::set<std::size_t> taken;
        double chanceOverlaps = 0;
        for (std::size_t j = first; j < samples.size() && candidates[j]; ++j) {
            const std::optional<std::vector<std::size_t>> ones = rowsOfOnes(samples[j]);
            names.push_back(table.columns[j].name);
            const bool leavesFamily =
                names.size() > 2 && commonStart(names).empty() && !commonStart(std::span(names).first(2)).empty();
            if (!ones || leavesFamily ||
                std::ranges::any_of(*ones, [&](std::size_t row) { return taken.contains(row); })) {
                names.pop_back();
                break;
            }
            chanceOverlaps += double(taken.size() * ones->size()) / double(cells);
            taken.insert(ones->begin(), ones->end());
        }
        // Without the first category, which is often dropped, the names must show that they belong together.
        if (names.size() < 2 || chanceOverlaps < 3 || (taken.size() < cells && commonStart(names).empty()))
            continue;
        const std::string_view start = commonStart(names);
        std::string name(start.substr(0, start.find_last_not_of("_.:= -") + 1));
        if (name.empty() || found.contains(name) || std::ranges::count(table.columns, name, &Column::name) > 0)
            name = names.front() + " … " + names.back();
        first += names.size() - 1;
        found[name] = std::move(names);
    }
    return found;
}

} // namespace driftmap
