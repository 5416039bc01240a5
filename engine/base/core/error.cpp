#include "engine/base/core/error.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace driftmap {

std::string Message::worded(const Wording& wording) const {
    std::vector<std::string> where;
    if (!place.file.empty())
        where.push_back(place.file);
    if (place.line > 0)
        where.push_back(fmt::format("{} {}", where.empty() ? "Line" : "line", place.line));
    if (place.row > 0)
        where.push_back(fmt::format("{} {}", where.empty() ? "Row" : "row", place.row));
    if (!place.column.empty())
        where.push_back(fmt::format("{} {}", where.empty() ? "Column" : "column", place.column));
    std::string line = where.empty() ? text : fmt::format("{}: {}", fmt::join(where, ", "), text);
    for (const Remedy& remedy : remedies) {
        const std::string plain = "Setting " + remedy.option + (remedy.value.empty() ? "" : " to " + remedy.value);
        line += fmt::format(" {} {}.", wording ? wording(remedy) : plain, remedy.effect);
    }
    return line;
}

Message describe(const std::exception& error) {
    if (const auto* ours = dynamic_cast<const Error*>(&error))
        return ours->message();
    return dynamic_cast<const std::bad_alloc*>(&error) ? "There is not enough free memory." : error.what();
}

std::vector<std::string> worded(const Notes& notes, const Wording& wording) {
    std::vector<std::string> lines;
    for (const Message& note : notes)
        lines.push_back(note.worded(wording));
    return lines;
}

} // namespace driftmap
