#include "engine/io/stream/encoding.h"

#include "engine/core/error.h"
#include "engine/core/text.h"
#include "engine/io/stream/code_page.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <fmt/format.h>
#include <memory>
#include <uchardet.h>

namespace driftmap {

namespace {

using namespace std::string_view_literals;

std::string guessCodePage(std::string_view bytes) {
    const auto isHigh = [](char c) { return (c & 0x80) != 0; };
    std::string words; // those with a letter beyond ASCII: numbers would only drown them out
    for (std::size_t at = 0; at < bytes.size() && words.size() < 100'000;) {
        const std::string_view word = bytes.substr(at, bytes.find_first_of(",;\t\r\n", at) - at);
        if (std::ranges::any_of(word, isHigh))
            words.append(word).append(" ");
        at += word.size() + 1;
    }
    const std::unique_ptr<uchardet, void (*)(uchardet_t)> detector(uchardet_new(), uchardet_delete);
    uchardet_handle_data(detector.get(), words.data(), words.size());
    uchardet_data_end(detector.get());
    const std::string found = uchardet_get_charset(detector.get());
    // The detector tells scripts apart well, but not the Latin code pages from a few accents.
    const bool latin = 3 * std::ranges::count_if(words, isHigh) < std::ssize(words);
    const bool central = found == "WINDOWS-1250" || found == "ISO-8859-2";
    const bool wide =
        found == "SHIFT_JIS" || found == "GB18030" || found == "BIG5" || found.starts_with("EUC") || found == "UHC";
    return found.empty() || found == "UTF-8" || (latin && !wide && !(central && words.size() > 2000)) ? "WINDOWS-1252"
                                                                                                      : found;
}

std::string convert(std::string_view bytes, const std::string& encoding, bool lenient, const std::string& path) {
    std::optional<Converted> converted = convertToUtf8(bytes, encoding, lenient);
    if (!converted)
        throw InputError(fmt::format("{}: the encoding {} is unknown.", path, excerpt(encoding)));
    if (!converted->isComplete)
        throw InputError(Place{path, std::size_t(std::ranges::count(converted->text, '\n')) + 1},
                         fmt::format("this is not {} text.", encoding));
    return std::move(converted->text);
}

} // namespace

bool isUtf8(std::string_view text) {
    for (std::size_t at = 0; at < text.size();) {
        std::array<std::uint64_t, 4> words{};
        if (at + sizeof words <= text.size()) {
            std::memcpy(words.data(), &text[at], sizeof words);
            if (((words[0] | words[1] | words[2] | words[3]) & 0x8080808080808080) == 0) {
                at += sizeof words;
                continue;
            }
        }
        const auto lead = static_cast<unsigned char>(text[at++]);
        if (lead >= 0x80 && (lead < 0xC2 || lead > 0xF4))
            return false;
        for (int more = std::countl_one(lead) - 1; more > 0; --more)
            if (at == text.size() || (text[at++] & 0xC0) != 0x80)
                return false;
    }
    return true;
}

void appendUtf8(std::string& text, char32_t character) {
    if (character > 0x10FFFF || (character >= 0xD800 && character < 0xE000))
        character = 0xFFFD;
    const int more = character < 0x80 ? 0 : character < 0x800 ? 1 : character < 0x10000 ? 2 : 3;
    text += char((more == 0 ? 0 : 0xFF80 >> more) | character >> 6 * more);
    for (int left = more - 1; left >= 0; --left)
        text += char(0x80 | (character >> 6 * left & 0x3F));
}

std::string wideEncodingOf(std::string_view start) {
    for (const auto& [mark, name] : {std::pair("\xFF\xFE\0\0"sv, "UTF-32LE"),
                                     {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                     {"\xFF\xFE"sv, "UTF-16LE"},
                                     {"\xFE\xFF"sv, "UTF-16BE"}})
        if (start.starts_with(mark))
            return name;
    start = start.substr(0, 4096);
    std::array<std::size_t, 2> ascii{}; // characters whose low byte is the first, or the second
    const auto isText = [](char c) { return (c >= ' ' && c < 127) || c == '\t' || c == '\r' || c == '\n'; };
    for (std::size_t at = 0; at + 1 < start.size(); at += 2)
        for (const std::size_t low : {0, 1})
            ascii[low] += isText(start[at + low]) && start[at + 1 - low] == 0 ? 1 : 0;
    if (3 * std::max(ascii[0], ascii[1]) <= start.size())
        return {};
    return ascii[0] > ascii[1] ? "UTF-16LE" : "UTF-16BE";
}

Decoded decodeText(std::string bytes, const std::string& encoding, const std::string& path) {
    Decoded result{{}, encoding.empty() ? wideEncodingOf(bytes) : encoding};
    if (result.encoding.empty() && isUtf8(bytes)) {
        result = {std::move(bytes), "UTF-8"};
    } else {
        result.guessed = result.encoding.empty();
        if (result.guessed)
            result.encoding = bytes.starts_with("\xEF\xBB\xBF") ? "UTF-8" : guessCodePage(bytes);
        result.text = convert(bytes, result.encoding, result.guessed, path);
    }
    while (result.text.starts_with("\xEF\xBB\xBF"))
        result.text.erase(0, 3);
    return result;
}

} // namespace driftmap
