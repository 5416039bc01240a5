#include "engine/map/cells/classes.h"

#include "engine/base/core/text.h"
#include "engine/map/cells/numbers.h"
#include "engine/map/cells/unicode_words.h"

#include <tuple>
#include <unordered_map>

namespace driftmap {

namespace {

/// Sorts "type 2" before "type 10".
auto naturalKey(const std::string& name) {
    constexpr std::size_t digitsWidth = 20;
    std::string padded;
    const std::string text = lowered(name);
    for (std::size_t at = 0; at < text.size();) {
        const std::size_t digits = std::min(text.find_first_not_of("0123456789", at), text.size()) - at;
        if (digits > 0 && digits < digitsWidth)
            padded.append(digitsWidth - digits, '0');
        padded.append(text, at, std::max<std::size_t>(digits, 1));
        at += std::max<std::size_t>(digits, 1);
    }
    const double number = parseNumber(name).value_or(INFINITY);
    return std::tuple(isMissing(name), std::isnan(number) ? INFINITY : number, padded, name);
}

} // namespace

Classes::Classes(std::span<const std::string> cells) {
    std::unordered_map<std::string_view, Index> numbers;
    std::vector<decltype(naturalKey(""))> keys;
    std::unordered_map<std::string, std::string_view> firstSpellings; // by their compatibility form
    std::vector<std::pair<std::string_view, std::string_view>> respelled;
    for (const std::string& cell : cells) {
        if (!numbers.emplace(cell, 0).second)
            continue;
        if (const auto [first, isNew] = firstSpellings.emplace(plainForm(cell).value_or(cell), cell); isNew)
            keys.push_back(naturalKey(cell));
        else
            respelled.emplace_back(cell, first->second);
    }
    std::ranges::sort(keys);
    for (const auto& key : keys) {
        numbers.at(std::get<3>(key)) = static_cast<Index>(names.size());
        names.push_back(std::get<3>(key));
    }
    for (const auto& [other, first] : respelled)
        numbers.at(other) = numbers.at(first);
    counts.resize(names.size());
    for (const std::string& cell : cells) {
        of.push_back(numbers.at(cell));
        ++counts[of.back()];
    }
}

} // namespace driftmap
