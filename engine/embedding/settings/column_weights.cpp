#include "engine/embedding/settings/column_weights.h"

#include "driftmap/message.h"
#include "engine/base/core/text.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace driftmap {
namespace {

[[noreturn]] void refuseWeight(std::string_view given) {
    throw UsageError(fmt::format("column-weight must be NAME=W, with a number from 0 to {}, not {}.",
                                 greatestColumnWeight, excerpt(given)));
}

std::string weightsChangeText(const Settings& before, const Settings& after) {
    std::vector<std::string> entries;
    for (const auto& [name, weight] : after.columnWeights)
        if (const auto former = before.columnWeights.find(name);
            former == before.columnWeights.end() || former->second != weight)
            entries.push_back(fmt::format("{}={}", name, weight));
    for (const auto& [name, weight] : before.columnWeights)
        if (!after.columnWeights.contains(name))
            entries.push_back(name + "=auto");
    return entries.empty() ? "auto" : fmt::format("{}", fmt::join(entries, ","));
}

std::string weightsText(const Settings& settings) {
    return weightsChangeText({}, settings);
}

/// A name may hold commas and equals signs. It ends at the first "=" that a whole weight follows.
void parseWeights(Settings& settings, std::string_view text) {
    if (text == "auto")
        return settings.columnWeights.clear();
    Settings result = settings;
    std::string_view rest = text;
    for (std::size_t equals = rest.find('=', 1); equals != std::string_view::npos;) {
        const std::size_t end = std::min(rest.find(',', equals), rest.size());
        const std::string_view value = rest.substr(equals + 1, end - equals - 1);
        if (value == "auto") {
            result.columnWeights.erase(std::string(rest.substr(0, equals)));
        } else if (const std::optional<double> weight = parseDouble(value)) {
            result.columnWeights[std::string(rest.substr(0, equals))] = *weight;
        } else {
            equals = rest.find('=', equals + 1);
            continue;
        }
        rest.remove_prefix(std::min(end + 1, rest.size()));
        equals = rest.find('=', 1);
    }
    if (!rest.empty() || text.empty())
        refuseWeight(rest);
    requireValidWeights(result);
    settings = std::move(result);
}

} // namespace

const ListField columnWeightsField{weightsText, parseWeights, weightsChangeText, "NAME=W"};

void requireValidWeights(const Settings& settings) {
    for (const auto& [name, weight] : settings.columnWeights)
        if (!(weight >= 0 && weight <= greatestColumnWeight))
            refuseWeight(fmt::format("{}={}", name, weight));
}

} // namespace driftmap
