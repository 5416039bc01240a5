#include "engine/io/records.h"

#include <fast_float/fast_float.h>

namespace driftmap {

namespace {
bool isLineEnd(char c) {
    return c == '\n' || c == '\r';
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

bool CellCursor::nextPlainNumber(char decimal, double& value) {
    const char* after = at_;
    std::uint32_t whole = 0;
    for (; after < end_ && after - at_ < 9 && static_cast<unsigned char>(*after - '0') < 10; ++after)
        whole = whole * 10 + static_cast<std::uint32_t>(*after - '0');
    if (after > at_ && after < end_ && *after == separator_ && separator_ != ' ') {
        value = whole;
        at_ = after + 1;
        return true;
    }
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
    // Where the next of each special character lies, so that each is searched for once.
    std::size_t feed = text.find('\n');
    std::size_t carriage = text.find('\r');
    std::size_t quote = text.find('"');
    for (std::size_t start = 0; start < text.size() && records.size() < most;) {
        feed = feed < start ? text.find('\n', start) : feed;
        carriage = carriage < start ? text.find('\r', start) : carriage;
        quote = quote < start ? text.find('"', start) : quote;
        std::size_t end = std::min({feed, carriage, text.size()});
        if (quote < end) {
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

} // namespace driftmap
