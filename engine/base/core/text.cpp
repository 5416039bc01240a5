#include "engine/base/core/text.h"

#include <algorithm>
#include <fast_float/fast_float.h>
#include <fmt/format.h>

namespace driftmap {

std::string_view trimmed(std::string_view text) {
    const auto isSpace = [](char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n'; };
    while (!text.empty() && isSpace(text.front()))
        text.remove_prefix(1);
    while (!text.empty() && isSpace(text.back()))
        text.remove_suffix(1);
    return text;
}

std::string lowered(std::string_view text) {
    std::string result(text);
    for (char& c : result)
        if (c >= 'A' && c <= 'Z')
            c = static_cast<char>(c - 'A' + 'a');
    return result;
}

// libc++, which macOS has, lacks std::from_chars for floating point.
std::optional<double> parseDouble(std::string_view text) {
    double number = 0;
    const char* const end = text.data() + text.size();
    const auto [stop, error] = fast_float::from_chars(text.data(), end, number);
    return error == std::errc() && stop == end ? std::optional(number) : std::nullopt;
}

std::string grouped(std::size_t number) {
    std::string digits = std::to_string(number);
    for (std::size_t at = digits.size(); at > 3; at -= 3)
        digits.insert(at - 3, ",");
    return digits;
}

std::string counted(std::size_t number, std::string_view noun) {
    return fmt::format("{} {}{}", grouped(number), noun, number == 1 ? "" : "s");
}

std::string listed(const std::vector<std::string>& items, std::size_t most) {
    std::string result;
    for (std::size_t i = 0; i < std::min(items.size(), most); ++i) {
        if (i > 0)
            result += i + 1 == items.size() ? " and " : ", ";
        result += items[i];
    }
    if (items.size() > most)
        result += fmt::format(" and {} more", grouped(items.size() - most));
    return result;
}

std::string excerpt(std::string_view text) {
    std::size_t length = std::min<std::size_t>(text.size(), 40);
    while (length > 0 && length < text.size() && (text[length] & 0xC0) == 0x80)
        --length; // not inside a UTF-8 sequence
    std::string shown(text.substr(0, length));
    std::ranges::replace_if(
        shown, [](unsigned char c) { return c < ' '; }, ' ');
    return fmt::format("\"{}{}\"", shown, length < text.size() ? "..." : "");
}

std::string withVisibleControls(std::string_view text) {
    std::string shown;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const auto byte = static_cast<unsigned char>(text[at]);
        // U+0080 to U+009F are controls too, and take two bytes.
        if (byte == 0xC2 && at + 1 < text.size() && (text[at + 1] & 0xE0) == 0x80)
            shown += fmt::format("\\u{:04x}", static_cast<unsigned char>(text[++at]));
        else if ((byte < ' ' && byte != '\t' && byte != '\n') || byte == 0x7F)
            shown += fmt::format("\\u{:04x}", byte);
        else
            shown += text[at];
    }
    return shown;
}

} // namespace driftmap
