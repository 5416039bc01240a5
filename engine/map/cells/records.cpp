#include "engine/map/cells/records.h"

#include "engine/base/core/text.h"

#include <bit>
#include <cstring>
#include <fast_float/fast_float.h>

namespace driftmap {

namespace {

bool isLineEnd(char c) {
    return c == '\n' || c == '\r';
}

/// Reads cells of one to seven digits, each with its separator. Eight bytes are taken at once, since a loop over the
/// digits would mispredict the length of nearly every cell.
std::size_t takeWholeNumbers(const char*& start, const char* end, char separator, std::span<double> values) {
    constexpr std::uint64_t eachByte = 0x0101010101010101;
    const char* at = start;
    std::size_t count = 0;
    for (; std::endian::native == std::endian::little && count < values.size() && end - at >= 8; ++count) {
        std::uint64_t bytes = 0;
        std::memcpy(&bytes, at, sizeof bytes);
        bytes ^= '0' * eachByte;
        const int length = std::countr_zero(((bytes + (0x80 - 10) * eachByte) | bytes) & (0x80 * eachByte)) / 8;
        if (length == 0 || length == 8 || at[length] != separator)
            break;
        bytes <<= 64 - 8 * length; // so that zeros lead. Then neighbors merge into pairs, fours and all eight.
        bytes = (10 * bytes + (bytes >> 8)) & 0x00FF00FF00FF00FF;
        bytes = (100 * bytes + (bytes >> 16)) & 0x0000FFFF0000FFFF;
        values[count] = std::uint32_t(10'000 * bytes + (bytes >> 32));
        at += length + 1;
    }
    start = at;
    return count;
}

} // namespace

std::string Cell::text() const {
    std::string result;
    result.reserve(raw.size());
    for (std::size_t i = 0; i < raw.size(); ++i) {
        result += raw[i];
        if (quoted && raw.substr(i).starts_with("\"\""))
            ++i;
    }
    return result;
}

CellCursor::CellCursor(std::string_view record, char separator)
    : at_(record.data()), end_(record.data() + record.size()), separator_(separator) {}

void CellCursor::skipBlanks() {
    while (at_ < end_ && (*at_ == ' ' || (*at_ == '\t' && separator_ != '\t')))
        ++at_;
}

void CellCursor::passSeparator() {
    skipBlanks();
    done_ = at_ == end_ || isLineEnd(*at_);
    if (!done_ && separator_ != ' ')
        ++at_;
}

Cell CellCursor::next() {
    if (done_)
        return {{at_, at_}};
    const auto atCellEnd = [this] {
        return at_ == end_ || *at_ == separator_ || isLineEnd(*at_) || (separator_ == ' ' && *at_ == '\t');
    };
    skipBlanks();
    const char* start = at_;
    if (at_ < end_ && *at_ == '"') {
        const char* close = std::find(start + 1, end_, '"');
        while (end_ - close > 1 && close[1] == '"')
            close = std::find(close + 2, end_, '"');
        const Cell cell{{start + 1, close}, true};
        if (close < end_) {
            at_ = close + 1;
            if (separator_ != ' ')
                skipBlanks();
            if (atCellEnd()) {
                passSeparator();
                return cell;
            }
        }
        // Text goes on after the closing quote, as in `"big" apple`. On one line that is plain text with quotes in
        // it. Across lines, the opening quote has swallowed rows.
        if (close == end_ || std::ranges::any_of(cell.raw, isLineEnd))
            badQuote_ = start;
        at_ = start;
    }
    while (!atCellEnd())
        ++at_;
    const Cell cell{trimmed({start, at_})};
    passSeparator();
    return cell;
}

std::size_t CellCursor::nextPlainNumbers(char decimal, std::span<double> values) {
    for (std::size_t count = 0;; ++count) {
        if (separator_ != ' ')
            count += takeWholeNumbers(at_, end_, separator_, values.subspan(count));
        if (count == values.size() || !nextPlainNumber(decimal, values[count]))
            return count;
    }
}

bool CellCursor::nextPlainNumber(char decimal, double& value) {
    const fast_float::parse_options options(fast_float::chars_format::general, decimal);
    const auto [stop, error] = fast_float::from_chars_advanced(at_, end_, value, options);
    if (done_ || error != std::errc() || (stop < end_ && *stop != separator_))
        return false;
    at_ = stop;
    passSeparator();
    return true;
}

std::vector<std::string_view> splitRecords(std::string_view text, char separator, std::size_t most,
                                           const char** badQuote, const Progress& progress) {
    std::vector<std::string_view> records;
    std::size_t feed = text.find('\n');
    for (std::size_t start = 0; start < text.size() && records.size() < most;) {
        feed = feed < start ? text.find('\n', start) : feed;
        // The other searches stay within the line, which is in the cache by now.
        std::size_t end = std::min({text.substr(0, feed).find('\r', start), feed, text.size()});
        if (text.substr(0, end).find('"', start) != std::string_view::npos) {
            CellCursor cursor(text.substr(start), separator);
            while (!cursor.atEnd() && !cursor.badQuote_)
                cursor.next();
            if (cursor.badQuote_) {
                *badQuote = cursor.badQuote_;
                break;
            }
            end = static_cast<std::size_t>(cursor.at_ - text.data());
        }
        const std::string_view record = text.substr(start, end - start);
        const auto isFiller = [&](char c) { return c == ' ' || c == '\t' || c == separator; };
        if (!std::ranges::all_of(record, isFiller))
            records.push_back(record);
        if (records.size() % 4096 == 0)
            progress.report(double(start) / double(text.size()));
        start = end + 1;
    }
    return records;
}

std::vector<Cell> splitCells(std::string_view record, char separator) {
    std::vector<Cell> cells;
    for (CellCursor cursor(record, separator); !cursor.atEnd();)
        cells.push_back(cursor.next());
    return cells;
}

std::string csvCell(std::string_view text, char separator) {
    // A spreadsheet may split a .csv file at semicolons or tabs.
    const std::string_view special = separator == ',' ? ",;\t\"\r\n" : "\t\"\r\n";
    if (text.find_first_of(special) == std::string_view::npos && trimmed(text) == text)
        return std::string(text);
    std::string quoted = "\"";
    for (const char c : text)
        quoted.append(c == '"' ? 2 : 1, c);
    return quoted + '"';
}

} // namespace driftmap
