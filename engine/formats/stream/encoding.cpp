#include "engine/formats/stream/encoding.h"

#include "engine/base/core/error.h"
#include "engine/base/core/text.h"

#include <algorithm>
#include <array>
#include <cstring>
#include <fmt/format.h>
#include <unicode/ucnv.h>
#include <unicode/ucsdet.h>
#include <unicode/unistr.h>

namespace driftmap {

namespace {

const Remedy namingTheEncoding{"encoding", "", "names the right one, such as windows-1252 or shift_jis"};

/// Empty if ICU has no evidence for any encoding.
std::string detectedEncoding(std::string_view bytes) {
    constexpr int confidenceWithoutEvidence = 10;
    UErrorCode status = U_ZERO_ERROR;
    const icu::LocalUCharsetDetectorPointer detector(ucsdet_open(&status));
    ucsdet_setText(detector.getAlias(), bytes.data(), int(std::min<std::size_t>(bytes.size(), 1 << 24)), &status);
    const UCharsetMatch* const match = ucsdet_detect(detector.getAlias(), &status);
    return match && ucsdet_getConfidence(match, &status) > confidenceWithoutEvidence ? ucsdet_getName(match, &status)
                                                                                     : "";
}

/// Bytes that the encoding does not allow become U+FFFD.
std::string convertedToUtf8(std::string_view bytes, const std::string& encoding, const std::string& path) {
    if (bytes.size() > INT32_MAX / 2)
        throw InputError(fmt::format("{} is over 1 GB, and can then be read only as UTF-8.", path));
    UErrorCode status = U_ZERO_ERROR;
    const icu::LocalUConverterPointer converter(ucnv_open(encoding.c_str(), &status));
    const icu::UnicodeString characters(bytes.data(), int(bytes.size()), converter.getAlias(), status);
    if (U_FAILURE(status))
        throw InputError(fmt::format("{}: the encoding {} is unknown.", path, excerpt(encoding)));
    std::string text;
    characters.toUTF8String(text);
    return text;
}

} // namespace

bool isUtf8(std::string_view text) {
    for (std::size_t at = 0; at < text.size();) {
        std::array<std::uint64_t, 4> words{}; // nearly all of a table is ASCII, which is passed over in blocks
        const std::size_t length = std::min(sizeof words, text.size() - at);
        std::memcpy(words.data(), &text[at], length);
        const std::size_t end = at + length;
        if (((words[0] | words[1] | words[2] | words[3]) & 0x8080808080808080) == 0)
            at = end;
        for (UChar32 character = 0; at < end;) {
            U8_NEXT(text.data(), at, text.size(), character);
            if (character < 0)
                return false;
        }
    }
    return true;
}

void appendUtf8(std::string& text, char32_t character) {
    icu::UnicodeString(UChar32(character)).toUTF8String(text);
}

bool isWideText(std::string_view start) {
    const std::string encoding = start.find('\0') == std::string_view::npos ? "" : detectedEncoding(start);
    return encoding.starts_with("UTF-") && encoding != "UTF-8";
}

Decoded decodeText(std::string bytes, const std::string& encoding, const std::string& path) {
    const bool wide = isWideText(std::string_view(bytes).substr(0, 4096));
    Decoded result{{}, encoding};
    if ((encoding.empty() || encoding == "UTF-8") && !wide && isUtf8(bytes)) {
        result = {std::move(bytes), "UTF-8"};
    } else {
        result.guessed = encoding.empty() && !wide;
        if (encoding.empty())
            result.encoding = detectedEncoding(bytes);
        if (result.encoding.empty())
            throw InputError(fmt::format("{} is not UTF-8, and its encoding cannot be made out.", path),
                             {namingTheEncoding});
        result.text = convertedToUtf8(bytes, result.encoding, path);
        if (const std::size_t fault = result.text.find("\uFFFD"); fault != std::string::npos && !wide)
            throw InputError(Place{path, std::size_t(std::count(result.text.data(), &result.text[fault], '\n')) + 1},
                             fmt::format("this is not {} text.", result.encoding), {namingTheEncoding});
    }
    while (result.text.starts_with("\xEF\xBB\xBF"))
        result.text.erase(0, 3);
    return result;
}

} // namespace driftmap
