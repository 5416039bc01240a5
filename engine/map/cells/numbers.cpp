#include "engine/map/cells/numbers.h"

#include "engine/base/core/text.h"

#include <algorithm>
#include <array>
#include <fast_float/fast_float.h>
#include <utility>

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
    static constexpr std::array<std::string_view, 26> spellings{
        "",  "na", "n/a", "n.a.", "nan", "-nan", "null", "none", "nil",    "missing", "<na>",    "nat",   "\\n",
        "?", ".",  "-",   "--",   "–",   "—",    "#n/a", "#na",  "#null!", "#div/0!", "#value!", "#num!", "#ref!"};
    return std::ranges::find(spellings, lowered(trimmed(text))) != spellings.end();
}

} // namespace driftmap
