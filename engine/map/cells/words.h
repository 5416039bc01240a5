// Splits a line at spaces and tabs, with no quoting.
#pragma once

#include <charconv>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace driftmap {

/// Takes the first word off `line`. Empty if there is none.
inline std::string_view takeWord(std::string_view& line) {
    const auto isBlank = [](char c) { return c == ' ' || c == '\t'; };
    while (!line.empty() && isBlank(line.front()))
        line.remove_prefix(1);
    std::size_t length = 0;
    while (length < line.size() && !isBlank(line[length]))
        ++length;
    const std::string_view word = line.substr(0, length);
    line.remove_prefix(length);
    return word;
}

inline std::vector<std::string_view> splitWords(std::string_view line) {
    std::vector<std::string_view> words;
    for (std::string_view word; !(word = takeWord(line)).empty();)
        words.push_back(word);
    return words;
}

/// A whole number without a sign.
inline std::optional<std::size_t> parseCount(std::string_view word) {
    std::size_t count = 0;
    const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), count);
    return error == std::errc() && end == word.data() + word.size() ? std::optional(count) : std::nullopt;
}

/// With one space for each run of white space, and none at the ends.
inline std::string onOneLine(std::string_view text) {
    std::string line;
    for (const char c : text) {
        if (c != ' ' && (c < '\t' || c > '\r'))
            line += c;
        else if (!line.empty() && line.back() != ' ')
            line += ' ';
    }
    return line.ends_with(' ') ? line.substr(0, line.size() - 1) : line;
}

} // namespace driftmap
