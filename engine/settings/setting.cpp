#include "engine/settings/setting.h"

#include "engine/core/error.h"
#include "engine/core/text.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <fmt/format.h>

namespace driftmap {

std::string Setting::text(const Settings& settings) const {
    const double value = field.get(settings);
    if (std::isnan(value))
        return "auto";
    return choices.empty() ? fmt::format("{}", value) : std::string(choices[static_cast<std::size_t>(value)]);
}

void Setting::parse(Settings& settings, std::string_view value) const {
    double number = std::nan("");
    bool valid = field.allowsAuto && value == "auto";
    if (!choices.empty()) {
        const auto found = std::ranges::find(choices, value);
        number = static_cast<double>(found - choices.begin());
        valid = found != choices.end();
    } else if (!valid) {
        const auto [end, error] = std::from_chars(value.data(), value.data() + value.size(), number);
        valid = error == std::errc() && end == value.data() + value.size() && number >= minimum && number <= maximum &&
                (!field.integer || number == std::floor(number));
    }
    if (!valid)
        throw UsageError(fmt::format("{} must be {}, not {}.", name, allowed(), excerpt(value)));
    field.set(settings, number);
}

std::string Setting::allowed() const {
    if (!choices.empty())
        return fmt::format("{} or {}", fmt::join(choices.begin(), choices.end() - 1, ", "), choices.back());
    return fmt::format("a {}number from {} to {}{}", field.integer ? "whole " : "", minimum, maximum,
                       field.allowsAuto ? ", or auto" : "");
}

} // namespace driftmap
