// Small string helpers, none of which depends on the locale.
#pragma once

#include "driftmap/message.h"

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace driftmap {

std::string_view trimmed(std::string_view text);
std::string lowered(std::string_view text);
/// The number that the whole text spells, as C++ writes numbers.
std::optional<double> parseDouble(std::string_view text);
/// 60000 as "60,000".
std::string grouped(std::size_t number);
/// "1 row", "60,000 rows".
std::string counted(std::size_t number, std::string_view noun);
/// "a, b, c and 4 more".
std::string listed(const std::vector<std::string>& items, std::size_t most = 5);
/// The start of a user's text in quotes, on one line, for a message.
std::string excerpt(std::string_view text);
/// A name as it is, or the start of a very long one.
inline std::string briefName(const std::string& name) {
    return name.size() > 60 ? excerpt(name) : name;
}
/// With each control character but the tab and the line feed written out, as in \u001b, so that a terminal shows it
/// and does not obey it. JSON stays JSON.
std::string withVisibleControls(std::string_view text);

} // namespace driftmap
