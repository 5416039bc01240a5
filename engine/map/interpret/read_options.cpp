#include "engine/map/interpret/read_options.h"

namespace driftmap {

std::optional<Role> ReadOptions::roleOf(const std::string& column) const {
    if (const auto chosen = roles.find(column); chosen != roles.end())
        return chosen->second;
    return !column.empty() && (column == label || column == over) ? std::optional(Role::Label) : std::nullopt;
}

std::vector<std::string> ReadOptions::gapSignsOf(const std::string& column) const {
    std::vector<std::string> signs;
    for (const std::string& entry : missingValues)
        signs.push_back(entry.starts_with(column + '=') ? entry.substr(column.size() + 1) : entry);
    return signs;
}

} // namespace driftmap
