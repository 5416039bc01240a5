#include "engine/map/exports/table_style.h"

#include "engine/map/cells/numbers.h"
#include "engine/map/exports/file_ending.h"

namespace driftmap {

TableStyle TableStyle::of(const std::string& path, bool keepFormulas) {
    requireEnding(path, {"csv", "tsv"}, "This table");
    return {keepFormulas, endingOf(path) == "tsv" ? '\t' : ','};
}

std::string TableStyle::textCell(const std::string& text) const {
    const std::string_view start =
        std::string_view(text).substr(std::min(text.size(), text.find_first_not_of(" \t\r\n")));
    const bool formula = start.size() > 1 && std::string_view("=+-@").find(start[0]) != std::string_view::npos &&
                         !parseSpelledNumber(start, '.') && !parseSpelledNumber(start, ',') && !isMissing(start);
    return cell(formula && !keepFormulas ? '\'' + text : text);
}

} // namespace driftmap
