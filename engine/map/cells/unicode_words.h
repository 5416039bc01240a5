// Splits a text into words by Unicode's rules, which for Chinese, Japanese and Thai use ICU's dictionaries.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace driftmap {

/// In compatibility form and without case, so that "Ｔｅａ" is "tea". Punctuation and bare numbers are left out.
std::vector<std::string> unicodeWords(std::string_view text);

/// In compatibility form, so that a letter and its accent are one character, and "Ｔｅａ" is "Tea". Nothing if it is so
/// already.
std::optional<std::string> plainForm(std::string_view text);

/// Whether it is one of the commonest in English.
bool isStopWord(std::string_view word);

} // namespace driftmap
