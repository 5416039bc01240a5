#include "engine/map/interpret/read_options.h"

namespace driftmap {

std::optional<Role> ReadOptions::roleOf(const std::string& column) const {
    if (const auto chosen = roles.find(column); chosen != roles.end())
        return chosen->second;
    return !label.empty() && column == label ? std::optional(Role::Label) : std::nullopt;
}

} // namespace driftmap
