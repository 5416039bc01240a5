#include "engine/settings/setting.h"

#include "engine/core/error.h"
#include "engine/core/text.h"

#include <algorithm>
#include <cmath>
#include <fmt/format.h>
#include <fmt/ranges.h>

namespace driftmap {

std::string Setting::textOfChange(const Settings& before, const Settings& after) const {
    return list ? list->textOfChange(before, after) : text(after);
}

void Setting::copy(const Settings& from, Settings& to) const {
    if (!list)
        return field.set(to, field.get(from));
    list->parse(to, "auto");
    list->parse(to, text(from));
}

std::string Setting::text(const Settings& settings) const {
    if (list)
        return list->text(settings);
    const double value = field.get(settings);
    if (std::isnan(value))
        return "auto";
    return choices.empty() ? fmt::format("{}", value) : std::string(choices[static_cast<std::size_t>(value)]);
}

void Setting::parse(Settings& settings, std::string_view value) const {
    if (list)
        return list->parse(settings, value);
    double number = std::nan("");
    bool parsed = value == "auto";
    if (!choices.empty()) {
        number = static_cast<double>(std::ranges::find(choices, value) - choices.begin());
        parsed = true;
    } else if (!parsed) {
        number = parseDouble(value).value_or(number);
        parsed = !std::isnan(number);
    }
    if (!parsed || !allows(number))
        throw UsageError(fmt::format("{} must be {}, not {}.", name, allowed(), excerpt(value)));
    field.set(settings, number);
}

bool Setting::allows(double value) const {
    if (std::isnan(value))
        return field.allowsAuto;
    if (!choices.empty())
        return value >= 0 && value < double(choices.size());
    return value >= minimum && value <= maximum && (!field.integer || value == std::floor(value));
}

std::string Setting::allowed() const {
    if (!choices.empty())
        return fmt::format("{} or {}", fmt::join(choices.begin(), choices.end() - 1, ", "), choices.back());
    return fmt::format("a {}number from {} to {}{}", field.integer ? "whole " : "", minimum, maximum,
                       field.allowsAuto ? ", or auto" : "");
}

} // namespace driftmap
