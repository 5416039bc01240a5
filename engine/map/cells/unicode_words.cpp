#include "engine/map/cells/unicode_words.h"

#include "driftmap/message.h"

#include <algorithm>
#include <memory>
#include <set>
#include <unicode/brkiter.h>
#include <unicode/normalizer2.h>
#include <unicode/ubrk.h>
#include <unicode/uchar.h>

namespace driftmap {

std::vector<std::string> unicodeWords(std::string_view text) {
    UErrorCode status = U_ZERO_ERROR;
    thread_local const std::unique_ptr<icu::BreakIterator> breaks(
        icu::BreakIterator::createWordInstance(icu::Locale::getRoot(), status));
    const icu::Normalizer2* const folding = icu::Normalizer2::getNFKCCasefoldInstance(status);
    if (!breaks || !folding)
        throw InputError("Texts cannot be split into words, since ICU's data is missing.");
    const icu::UnicodeString folded =
        folding->normalize(icu::UnicodeString::fromUTF8({text.data(), std::int32_t(text.size())}), status);
    breaks->setText(folded);
    std::vector<std::string> words;
    for (std::int32_t start = breaks->first(), end = breaks->next(); end != icu::BreakIterator::DONE;
         start = end, end = breaks->next())
        if (breaks->getRuleStatus() >= UBRK_WORD_LETTER ||
            u_isalpha(folded.char32At(start))) // ICU takes "p53" for a number
            folded.tempSubStringBetween(start, end).toUTF8String(words.emplace_back());
    return words;
}

std::optional<std::string> plainForm(std::string_view text) {
    if (std::ranges::none_of(text, [](char c) { return (c & 0x80) != 0; }))
        return std::nullopt;
    UErrorCode status = U_ZERO_ERROR;
    std::string plain;
    if (const icu::Normalizer2* const form = icu::Normalizer2::getNFKCInstance(status))
        form->normalize(icu::UnicodeString::fromUTF8({text.data(), std::int32_t(text.size())}), status)
            .toUTF8String(plain);
    return plain.empty() || plain == text ? std::nullopt : std::optional(plain);
}

bool isStopWord(std::string_view word) {
    static const std::set<std::string_view> common{
        "a",    "i",    "s",    "t",     "about", "all",  "also",  "an",    "and",  "are",  "as",  "at",  "be",
        "been", "but",  "by",   "can",   "do",    "for",  "from",  "had",   "has",  "have", "he",  "her", "his",
        "how",  "if",   "in",   "into",  "is",    "it",   "its",   "me",    "my",   "no",   "not", "of",  "on",
        "or",   "our",  "she",  "so",    "that",  "the",  "their", "these", "they", "this", "to",  "was", "we",
        "were", "what", "when", "which", "who",   "will", "with",  "would", "you",  "your"};
    return common.contains(word);
}

} // namespace driftmap
