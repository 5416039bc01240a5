#include "engine/formats/cytometry/fcs_text.h"

#include "engine/base/core/error.h"
#include "engine/base/core/text.h"
#include "engine/formats/stream/encoding.h"
#include "engine/map/cells/numbers.h"
#include "engine/map/cells/words.h"

#include <algorithm>
#include <fmt/format.h>
#include <vector>

namespace driftmap {

namespace {

constexpr std::size_t fcsHeaderSize = 58;

std::size_t headerOffset(std::string_view file, std::size_t number) {
    return parseCount(trimmed(file.substr(10 + 8 * number, 8))).value_or(0);
}

/// With `escapes`, a doubled delimiter stands for itself.
std::vector<std::string> splitSegment(std::string_view segment, bool escapes) {
    std::vector<std::string> words(1);
    for (std::size_t at = 1; at < segment.size(); ++at) {
        if (segment[at] != segment[0])
            words.back() += segment[at];
        else if (escapes && at + 1 < segment.size() && segment[at + 1] == segment[0])
            words.back() += segment[at++];
        else
            words.emplace_back();
    }
    if (trimmed(words.back()).empty())
        words.pop_back();
    return words;
}

} // namespace

FcsText::FcsText(std::string_view file) : file_(file) {
    const std::size_t begin = file.size() < fcsHeaderSize ? 0 : headerOffset(file, 0);
    if (begin < fcsHeaderSize || headerOffset(file, 1) <= begin || headerOffset(file, 1) >= file.size())
        throw InputError("its FCS header is damaged, or the file is cut short.");
    takeKeywords(file.substr(begin, headerOffset(file, 1) - begin + 1));
    if (const double more = number("$beginstext", 0), end = number("$endstext", 0);
        more > 0 && more < end && end < double(file.size()) && file[std::size_t(more)] == file[begin])
        takeKeywords(file.substr(std::size_t(more), std::size_t(end - more) + 1));
}

void FcsText::takeKeywords(std::string_view segment) {
    std::vector<std::string> words = splitSegment(segment, true);
    // Some instruments write empty values, which the standard forbids. Keywords then seem to hold the delimiter.
    for (std::size_t i = 0; i < words.size(); i += 2)
        if (words[i].find(segment[0]) != std::string::npos &&
            (words[i].starts_with('$') || words[i].find(std::string{segment[0], '$'}) != std::string::npos)) {
            words = splitSegment(segment, false);
            break;
        }
    for (std::size_t i = 0; i + 1 < words.size(); i += 2) {
        std::string value;
        for (const char c : words[i + 1])
            appendUtf8(value, static_cast<unsigned char>(c)); // as Latin-1
        keywords_.emplace(lowered(trimmed(words[i])), trimmed(isUtf8(words[i + 1]) ? words[i + 1] : value));
    }
}

std::string FcsText::text(const std::string& keyword) const {
    const auto found = keywords_.find(keyword);
    return found == keywords_.end() ? "" : found->second;
}

double FcsText::number(const std::string& keyword, double otherwise) const {
    return parseNumber(text(keyword)).value_or(otherwise);
}

std::size_t FcsText::count(const std::string& keyword) const {
    if (const std::optional<std::size_t> value = parseCount(text(keyword)))
        return *value;
    throw InputError(fmt::format("its keyword {} is missing, or is not a whole number.", keyword));
}

std::pair<std::string_view, std::size_t> FcsText::data() const {
    const bool inHeader = headerOffset(file_, 2) > 0 && headerOffset(file_, 3) > 0; // which has room for eight digits
    const std::size_t begin = inHeader ? headerOffset(file_, 2) : count("$begindata");
    const std::size_t end = inHeader ? headerOffset(file_, 3) : count("$enddata");
    if (begin < fcsHeaderSize || begin > file_.size() || end < begin)
        throw InputError("it has no events, or is cut short before them.");
    return {file_.substr(begin), end - begin + 1};
}

void FcsText::requireSameOffsets() const {
    constexpr std::size_t mostInHeader = 99'999'999;
    const auto compare = [&](std::size_t field, const char* keyword, const char* verb, std::size_t slack) {
        const std::size_t inHeader = headerOffset(file_, field);
        const std::size_t inText = parseCount(text(lowered(keyword))).value_or(0);
        if (inHeader == 0 || inText == 0 || (inHeader == mostInHeader && inText > mostInHeader))
            return;
        if (std::max(inHeader, inText) - std::min(inHeader, inText) > slack)
            throw InputError(fmt::format("its offsets disagree: the events {} at byte {} by its HEADER, and at byte {} "
                                         "by {} in its TEXT. The file is damaged; export it again.",
                                         verb, inHeader, inText, keyword));
    };
    compare(2, "$BEGINDATA", "begin", 0);
    // Some instruments name the byte after the last, which changes nothing where the events are counted.
    compare(3, "$ENDDATA", "end", text("$tot").empty() ? 0 : 1);
}

} // namespace driftmap
