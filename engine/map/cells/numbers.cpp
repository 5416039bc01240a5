#include "engine/map/cells/numbers.h"

#include "engine/base/core/text.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <fast_float/fast_float.h>
#include <fmt/format.h>
#include <map>
#include <utility>
#include <vector>

namespace driftmap {

namespace {

constexpr std::string_view digits = "0123456789";

bool takePrefix(std::string_view& text, std::initializer_list<std::string_view> choices) {
    const auto* found =
        std::ranges::find_if(choices, [&](std::string_view choice) { return text.starts_with(choice); });
    text.remove_prefix(found == choices.end() ? 0 : found->size());
    return found != choices.end();
}

bool takeSuffix(std::string_view& text, std::initializer_list<std::string_view> choices) {
    const auto* found = std::ranges::find_if(choices, [&](std::string_view choice) { return text.ends_with(choice); });
    text.remove_suffix(found == choices.end() ? 0 : found->size());
    return found != choices.end();
}

std::string_view takeDigits(std::string_view& text) {
    const std::string_view taken = text.substr(0, text.find_first_not_of(digits));
    text.remove_prefix(taken.size());
    return taken;
}

/// Takes what surrounds a number off it, and says whether that made it negative.
bool takeSigns(std::string_view& text, bool& percent) {
    const std::initializer_list<std::string_view> ornaments{"$", "€", "£", "¥", " ", "\u00A0", "\u202F"};
    bool negative = text.size() > 2 && text.front() == '(' && text.back() == ')';
    if (negative)
        text = text.substr(1, text.size() - 2);
    while (takePrefix(text, ornaments) || (!negative && (negative = takePrefix(text, {"-", "−", "–"})))) {
    }
    while (takeSuffix(text, ornaments) || (!percent && (percent = takeSuffix(text, {"%"})))) {
    }
    return negative || (text.size() > 1 && takeSuffix(text, {"-"}));
}

/// Full-width digits and signs, U+FF01 to U+FF5E, as their ASCII twins.
std::string narrowed(std::string_view text) {
    std::string plain;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const bool wide =
            text[at] == '\xEF' && at + 2 < text.size() && (text[at + 1] == '\xBC' || text[at + 1] == '\xBD');
        if (wide) {
            plain += char(0x20 + (text[at + 1] == '\xBD' ? 0x40 : 0) + (text[at + 2] & 0x3F));
            at += 2;
        } else {
            plain += text[at];
        }
    }
    return plain;
}

} // namespace

std::optional<double> parseSpelledNumber(std::string_view text, char decimal) {
    text = trimmed(text);
    if (const std::optional<double> plain = parseNumber(text);
        plain && (decimal == '.' || text.find('.') == std::string_view::npos))
        return plain;
    if (text.size() > 80)
        return std::nullopt;
    if (text.find('\xEF') != std::string_view::npos)
        if (const std::string plain = narrowed(text); plain != text)
            return parseSpelledNumber(plain, decimal);
    bool percent = false;
    const bool negative = takeSigns(text, percent);
    takePrefix(text, {"+"});
    std::string plain(takeDigits(text));
    const bool mayBeGrouped = !plain.empty() && plain.size() <= 3 && plain[0] != '0';
    while (mayBeGrouped &&
           takePrefix(text, {decimal == '.' ? "," : ".", " ", "'", "’", "\u00A0", "\u202F", "\u2009"})) {
        const std::string_view group = takeDigits(text);
        const bool lakh = group.size() == 2 && decimal == '.' && text.starts_with(','); // as in India
        if (group.size() != 3 && !lakh)
            return std::nullopt;
        plain += group;
    }
    if (takePrefix(text, {{&decimal, 1}}))
        plain.append(".").append(takeDigits(text));
    if (takePrefix(text, {"e", "E", "D+", "D"}))
        plain.append("e").append(std::exchange(text, {}));
    const std::optional<double> size = text.empty() ? parseNumber(percent ? plain + "e-2" : plain) : std::nullopt;
    return size && negative ? -*size : size;
}

std::optional<Quantity> parseQuantity(std::string_view text, char decimal) {
    constexpr std::size_t longestUnit = 14;
    text = trimmed(text);
    if (takePrefix(text, {"<=", ">=", "<", ">", "≤", "≥"}))
        if (const std::optional<double> limit = parseSpelledNumber(text, decimal); limit && std::isfinite(*limit))
            return Quantity{*limit, ""};
    const std::size_t digit = text.find_first_of(digits);
    if (digit == std::string_view::npos || text.size() > 40)
        return std::nullopt;
    const std::size_t end = text.find_last_of(digits, text.find_first_not_of("0123456789.,' ", digit)) + 1;
    std::string_view unit = text.substr(end);
    bool spaced = false;
    while (takePrefix(unit, {" ", "\u00A0", "\u202F"}))
        spaced = true;
    const bool priced = takeSuffix(unit, {" €", "€", " $", "$"}) ||
                        text.substr(0, digit).find_first_not_of("+-. ") != std::string_view::npos;
    const auto isLetter = [](char c) { return ((c | 32) >= 'a' && (c | 32) <= 'z') || (c & 0x80) != 0; };
    const std::optional<double> number = parseSpelledNumber(text.substr(0, end), decimal);
    if (!number || unit.empty() || unit.size() > longestUnit || !isLetter(unit[0]) ||
        unit.find_first_of(digits) < unit.size() - 1 || std::ranges::count(unit, ' ') > 1)
        return std::nullopt;
    static const std::map<std::string, double> multiples{
        {"k", 1e3}, {"thousand", 1e3}, {"m", 1e6},       {"mn", 1e6}, {"mio", 1e6}, {"million", 1e6},
        {"b", 1e9}, {"bn", 1e9},       {"billion", 1e9}, {"t", 1e12}, {"tn", 1e12}, {"trillion", 1e12}};
    // By itself, a letter may as well be kelvins, metres, moles or tonnes.
    const bool isPlainly = priced || unit.size() > 1 || unit == "k" || (!spaced && unit[0] < 'a');
    if (const auto multiple = multiples.find(lowered(unit)); multiple != multiples.end() && isPlainly)
        return Quantity{parseDouble(fmt::format("{:.15g}", *number * multiple->second)).value_or(NAN), ""};
    if (unit.size() > 3 && unit.ends_with('s')) // 1 year, 2 years
        unit.remove_suffix(1);
    return Quantity{*number, lowered(unit)};
}

std::optional<double> valueIn(const Quantity& quantity, const std::string& unit) {
    static const std::vector<std::map<std::string, double>> families{
        {{"mg", 1e-3}, {"g", 1}, {"kg", 1e3}, {"t", 1e6}},
        {{"mm", 1e-3}, {"cm", 1e-2}, {"m", 1}, {"km", 1e3}},
        {{"ml", 1e-3}, {"cl", 1e-2}, {"l", 1}},
        {{"ms", 1e-3},
         {"s", 1},
         {"sec", 1},
         {"min", 60},
         {"h", 3600},
         {"hour", 3600},
         {"day", 86'400},
         {"week", 604'800}},
        {{"kb", 1}, {"mb", 1e3}, {"gb", 1e6}, {"tb", 1e9}}};
    if (quantity.unit == unit)
        return quantity.value;
    for (const std::map<std::string, double>& sizes : families)
        if (sizes.contains(quantity.unit) && sizes.contains(unit))
            return parseDouble(fmt::format("{:.15g}", quantity.value * sizes.at(quantity.unit) / sizes.at(unit)));
    return std::nullopt;
}

bool isDate(std::string_view text) {
    text = trimmed(text);
    const std::size_t first = takeDigits(text).size();
    if (first == 0 || first > 4 || text.empty())
        return false;
    const char mark = text[0];
    text.remove_prefix(1);
    if (mark == ':')
        return first <= 2 && takeDigits(text).size() == 2;
    const std::size_t middle = text.find(mark); // two digits, or a month's short name
    return std::string_view("-/.").find(mark) != std::string_view::npos && middle >= 1 &&
           middle <= (mark == '-' ? 3U : 2U) && text.find_first_of(digits, middle) == middle + 1;
}

std::optional<double> parseNumber(std::string_view text) {
    text = trimmed(text);
    if (text.starts_with('+'))
        text.remove_prefix(1);
    double value = 0;
    const auto [end, error] = fast_float::from_chars(text.data(), text.data() + text.size(), value);
    return error == std::errc() && end == text.data() + text.size() ? std::optional(value) : std::nullopt;
}

bool isMissing(std::string_view text) {
    static constexpr std::array<std::string_view, 30> spellings{
        "",     "na",     "n/a",     "n.a.",    "nan",   "-nan",  "null",   "none", "nil", "missing",
        "<na>", "nat",    "\\n",     "?",       ".",     "-",     "--",     "–",    "—",   "#n/a",
        "#na",  "#null!", "#div/0!", "#value!", "#num!", "#ref!", "#name?", ":",    "..",  "…"};
    text = trimmed(text);
    // A spreadsheet fills a cell that is too narrow with number signs.
    return (text.size() > 2 && text.find_first_not_of('#') == std::string_view::npos) ||
           std::ranges::find(spellings, lowered(text)) != spellings.end();
}

} // namespace driftmap
