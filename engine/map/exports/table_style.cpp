#include "engine/map/exports/table_style.h"

#include "engine/base/core/text.h"
#include "engine/map/cells/numbers.h"
#include "engine/map/exports/file_ending.h"

namespace driftmap {

TableStyle TableStyle::of(const std::string& path, bool keepFormulas) {
    requireEnding(path, {"csv", "tsv"}, "This table");
    return {keepFormulas, endingOf(path) == "tsv" ? '\t' : ','};
}

std::string TableStyle::cell(std::string_view text) const {
    // A spreadsheet may split a .csv file at semicolons or tabs.
    const std::string_view special = separator == ',' ? ",;\t\"\r\n" : "\t\"\r\n";
    if (text.find_first_of(special) == std::string_view::npos && trimmed(text) == text)
        return std::string(text);
    std::string quoted = "\"";
    for (const char c : text)
        quoted.append(c == '"' ? 2 : 1, c);
    return quoted + '"';
}

std::string TableStyle::textCell(const std::string& text) const {
    const std::string_view start =
        std::string_view(text).substr(std::min(text.size(), text.find_first_not_of(" \t\r\n")));
    const bool formula = start.size() > 1 && std::string_view("=+-@").find(start[0]) != std::string_view::npos &&
                         !parseSpelledNumber(start, '.') && !parseSpelledNumber(start, ',') && !isMissing(start);
    return cell(formula && !keepFormulas ? '\'' + text : text);
}

} // namespace driftmap
