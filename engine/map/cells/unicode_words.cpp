#include "engine/map/cells/unicode_words.h"

#include "engine/base/core/text.h"

#include <algorithm>
#include <memory>
#include <set>
#include <unicode/brkiter.h>
#include <unicode/normalizer2.h>
#include <unicode/ubrk.h>
#include <unicode/uchar.h>
#include <unicode/utf8.h>

namespace driftmap {

namespace {

/// Whether the character that has the byte `at` is a letter or a digit of a script that parts its words by spaces.
bool isInSpacedWord(std::string_view text, std::size_t at) {
    while (at > 0 && U8_IS_TRAIL(text[at]))
        --at;
    const std::string_view start = text.substr(at, U8_MAX_LENGTH);
    const UChar32 letter = icu::UnicodeString::fromUTF8({start.data(), std::int32_t(start.size())}).char32At(0);
    const std::int32_t breaks = u_getIntPropertyValue(letter, UCHAR_LINE_BREAK);
    return (U_GET_GC_MASK(letter) & (U_GC_L_MASK | U_GC_M_MASK | U_GC_N_MASK)) != 0 && breaks != U_LB_IDEOGRAPHIC &&
           breaks != U_LB_COMPLEX_CONTEXT && breaks != U_LB_CONDITIONAL_JAPANESE_STARTER;
}

} // namespace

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

std::string foldedForm(std::string_view text) {
    if (std::ranges::none_of(text, [](char c) { return (c & 0x80) != 0; }))
        return lowered(text);
    UErrorCode status = U_ZERO_ERROR;
    std::string folded;
    if (const icu::Normalizer2* const form = icu::Normalizer2::getNFKCCasefoldInstance(status))
        form->normalize(icu::UnicodeString::fromUTF8({text.data(), std::int32_t(text.size())}), status)
            .findAndReplace(u"’", u"'")
            .toUTF8String(folded);
    return folded;
}

bool hasWord(std::string_view text, std::string_view word, bool asStart) {
    const auto parts = [text](std::size_t at) {
        return at == 0 || at == text.size() || !isInSpacedWord(text, at - 1) || !isInSpacedWord(text, at);
    };
    for (std::size_t at = text.find(word); at != std::string_view::npos && !word.empty(); at = text.find(word, at + 1))
        if (parts(at) && (asStart || parts(at + word.size())))
            return true;
    return false;
}

bool isStopWord(std::string_view word) {
    static const std::set<std::string_view> common{
        "a",     "i",     "s",     "t",      "about", "all",   "also", "am",   "an",     "and",  "any",   "are",
        "as",    "at",    "be",    "been",   "being", "but",   "by",   "can",  "cannot", "cant", "could", "did",
        "didnt", "do",    "does",  "doesnt", "dont",  "for",   "from", "had",  "has",    "have", "he",    "her",
        "his",   "how",   "if",    "im",     "in",    "into",  "is",   "isnt", "it",     "its",  "just",  "me",
        "my",    "no",    "not",   "of",     "on",    "or",    "our",  "she",  "should", "so",   "than",  "that",
        "the",   "their", "them",  "then",   "there", "these", "they", "this", "to",     "was",  "we",    "were",
        "what",  "when",  "where", "which",  "who",   "why",   "will", "with", "would",  "you",  "your"};
    const std::size_t apostrophe = std::min(word.find('\''), word.find("’"));
    return common.contains(word.substr(0, apostrophe)) || word.ends_with("n't") || word.ends_with("n’t");
}

} // namespace driftmap
