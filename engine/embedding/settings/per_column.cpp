#include "engine/embedding/settings/per_column.h"

#include "driftmap/message.h"
#include "engine/base/core/text.h"

#include <algorithm>
#include <cmath>
#include <fmt/format.h>
#include <fmt/ranges.h>

namespace driftmap {

namespace {

struct WeightList {
    static constexpr auto member = &Settings::columnWeights;
    static std::string form() {
        return fmt::format("column-weight must be NAME=W, with a number from 0 to {}", greatestColumnWeight);
    }
    static std::optional<double> parse(std::string_view text) { return parseDouble(text); }
    static double shown(double weight) { return weight; }
};

struct ScaleList {
    static constexpr auto member = &Settings::columnScales;
    static std::string form() { return "column-scale must be NAME=linear, NAME=log or NAME=rank"; }
    static std::optional<ColumnScale> parse(std::string_view text) {
        const auto number = std::ranges::find(columnScaleNames, text) - columnScaleNames.begin();
        return number < std::ssize(columnScaleNames) ? std::optional(ColumnScale(number)) : std::nullopt;
    }
    static std::string_view shown(ColumnScale scale) { return columnScaleNames.at(std::size_t(scale)); }
};

struct GapList {
    static constexpr auto member = &Settings::missingValues;
    static std::string form() { return "As a change, missing-values must be NAME=NUMBER"; }
    static std::optional<double> parse(std::string_view text) {
        const std::optional<double> value = parseDouble(text);
        return value && std::isfinite(*value) ? value : std::nullopt;
    }
    static double shown(double value) { return value; }
};

template <typename List>
[[noreturn]] void refuseEntry(std::string_view given) {
    throw UsageError(fmt::format("{}, not {}.", List::form(), excerpt(given)));
}

template <typename List>
std::string entriesChanged(const Settings& before, const Settings& after) {
    const auto& former = before.*List::member;
    std::vector<std::string> entries;
    for (const auto& [name, value] : after.*List::member)
        if (!former.contains(name) || former.at(name) != value)
            entries.push_back(fmt::format("{}={}", name, List::shown(value)));
    for (const auto& [name, value] : former)
        if (!(after.*List::member).contains(name))
            entries.push_back(name + "=auto");
    return entries.empty() ? "auto" : fmt::format("{}", fmt::join(entries, ","));
}

/// A name may hold commas and equals signs. It ends at the first "=" that a whole value follows.
template <typename List>
void parseEntries(Settings& settings, std::string_view text) {
    if (text == "auto")
        return (settings.*List::member).clear();
    Settings result = settings;
    std::string_view rest = text;
    for (std::size_t equals = rest.find('=', 1); equals != std::string_view::npos;) {
        const std::size_t end = std::min(rest.find(',', equals), rest.size());
        const std::string_view spelled = rest.substr(equals + 1, end - equals - 1);
        if (spelled == "auto") {
            (result.*List::member).erase(std::string(rest.substr(0, equals)));
        } else if (const auto value = List::parse(spelled)) {
            (result.*List::member)[std::string(rest.substr(0, equals))] = *value;
        } else {
            equals = rest.find('=', equals + 1);
            continue;
        }
        rest.remove_prefix(std::min(end + 1, rest.size()));
        equals = rest.find('=', 1);
    }
    if (!rest.empty() || text.empty())
        refuseEntry<List>(rest);
    requireValidWeights(result);
    settings = std::move(result);
}

template <typename List>
constexpr ListField fieldOfList(std::string_view syntax) {
    return {[](const Settings& settings) { return entriesChanged<List>({}, settings); }, parseEntries<List>,
            entriesChanged<List>, syntax};
}

} // namespace

const ListField columnWeightsField = fieldOfList<WeightList>("NAME=W");
const ListField columnScalesField = fieldOfList<ScaleList>("NAME=linear|log|rank");
const ListField missingValuesField = fieldOfList<GapList>("NAME=NUMBER");

void requireValidWeights(const Settings& settings) {
    for (const auto& [name, weight] : settings.columnWeights)
        if (!(weight >= 0 && weight <= greatestColumnWeight))
            refuseEntry<WeightList>(fmt::format("{}={}", name, weight));
}

} // namespace driftmap
