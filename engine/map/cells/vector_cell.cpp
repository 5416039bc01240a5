#include "engine/map/cells/vector_cell.h"

#include "engine/base/core/text.h"
#include "engine/map/cells/numbers.h"

#include <cmath>

namespace driftmap {

std::vector<double> parseVectorCell(std::string_view cell) {
    cell = trimmed(cell);
    std::vector<double> values;
    if (cell.size() >= 32 && cell.find_first_not_of("01") == std::string_view::npos) {
        for (const char bit : cell)
            values.push_back(bit - '0');
        return values;
    }
    const auto separates = [](char c) {
        return static_cast<unsigned char>(c) <= ' ' || c == ',' || c == ';' || c == '|' || c == '[' || c == ']' ||
               c == '{' || c == '}' || c == '(' || c == ')' || c == '"' || c == '\'';
    };
    const bool bracketed = !cell.empty() && std::string_view("])}").find(cell.back()) != std::string_view::npos;
    for (std::size_t at = 0, end = 0; at < cell.size(); at = end + 1) {
        for (end = at; end < cell.size() && !separates(cell[end]);)
            ++end;
        const std::string_view word = cell.substr(at, end - at);
        if (word.empty())
            continue;
        if (const std::optional<double> value = parseNumber(word))
            values.push_back(*value);
        else if (bracketed && isMissing(word))
            values.push_back(NAN);
        else if (!bracketed || !(cell.substr(end).starts_with('(') || word.starts_with("dtype=")))
            return {};
    }
    // Without brackets, a few numbers are more likely a grouped number or a code.
    if (values.size() < (bracketed ? 2U : 8U))
        values.clear();
    return values;
}

bool isShortenedVector(std::string_view cell) {
    const std::size_t dots = cell.find("...");
    return dots != std::string_view::npos && cell.find('[') < dots &&
           !parseVectorCell(std::string(cell.substr(0, dots)) + ']').empty();
}

} // namespace driftmap
