#include "engine/embedding/settings/setting.h"

#include "engine/base/core/error.h"
#include "engine/base/core/text.h"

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
    const bool isChoice = !choices.empty() && value == std::floor(value);
    return isChoice ? std::string(choices[static_cast<std::size_t>(value)]) : fmt::format("{}", value);
}

void Setting::parse(Settings& settings, std::string_view value) const {
    if (list)
        return list->parse(settings, value);
    double number = std::nan("");
    bool parsed = value == "auto";
    if (const auto choice = std::ranges::find(choices, value); choice != choices.end()) {
        number = static_cast<double>(choice - choices.begin());
        parsed = true;
    } else if (!parsed) {
        number = parseDouble(value).value_or(number);
        parsed = choices.empty() ? !std::isnan(number) : blends && number <= 1;
    }
    if (!parsed || !allows(number))
        throw UsageError(fmt::format("{} must be {}, not {}.", name, allowed(), excerpt(value)));
    field.set(settings, number);
}

bool Setting::partakesOf(const Settings& settings, std::string_view choice) const {
    const auto place = double(std::ranges::find(choices, choice) - choices.begin());
    return blends ? std::abs(field.get(settings) - place) < 1 : text(settings) == choice;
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
        return blends ? fmt::format("{} or a number from 0 to 1", fmt::join(choices, ", "))
                      : fmt::format("{} or {}", fmt::join(choices.begin(), choices.end() - 1, ", "), choices.back());
    return fmt::format("a {}number from {} to {}{}", field.integer ? "whole " : "", minimum, maximum,
                       field.allowsAuto ? ", or auto" : "");
}

} // namespace driftmap
