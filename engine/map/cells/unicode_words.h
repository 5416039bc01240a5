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

/// As a search compares texts: in compatibility form, without case, and with straight apostrophes.
std::string foldedForm(std::string_view text);

/// Whether `word`, which may be a phrase, stands in `text` as a whole word, or with `asStart` as the start of one. Both
/// are folded. In scripts without spaces it may stand anywhere.
bool hasWord(std::string_view text, std::string_view word, bool asStart = false);

/// Whether it is one of the commonest in English, or a contraction such as "hasn't".
bool isStopWord(std::string_view word);

} // namespace driftmap
