// Splits a text into words by Unicode's rules, which for Chinese, Japanese and Thai use ICU's dictionaries.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace driftmap {

/// In compatibility form and without case, so that "Ｔｅａ" is "tea". Punctuation and bare numbers are left out.
std::vector<std::string> unicodeWords(std::string_view text);

/// Whether it is one of the commonest in English.
bool isStopWord(std::string_view word);

} // namespace driftmap
