#include "engine/io/numbers.h"

#include "engine/core/text.h"

#include <algorithm>
#include <array>
#include <fast_float/fast_float.h>

namespace driftmap {

std::optional<double> parseNumber(std::string_view text) {
    text = trimmed(text);
    if (text.starts_with('+'))
        text.remove_prefix(1);
    double value = 0;
    const auto [end, error] = fast_float::from_chars(text.data(), text.data() + text.size(), value);
    return error == std::errc() && end == text.data() + text.size() ? std::optional(value) : std::nullopt;
}

bool isMissing(std::string_view text) {
    static constexpr std::array spellings{"", "na", "n/a", "nan", "null"};
    return std::ranges::find(spellings, lowered(trimmed(text))) != spellings.end();
}

} // namespace driftmap
