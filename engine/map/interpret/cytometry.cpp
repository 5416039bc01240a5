#include "engine/map/interpret/cytometry.h"

#include "engine/map/interpret/names.h"

#include <cctype>

namespace driftmap {

namespace {

bool hasDigitAt(std::string_view text, std::size_t at) {
    return at < text.size() && std::isdigit(static_cast<unsigned char>(text[at])) != 0;
}

bool isChannel(std::string_view name) {
    const std::string text = lowered(name);
    for (const std::string_view stem : {"cd", "ccr", "cxcr", "fl"})
        for (std::size_t at = text.find(stem); at != std::string::npos; at = text.find(stem, at + 1))
            if (hasDigitAt(text, at + stem.size()) &&
                (at == 0 || std::isalpha(static_cast<unsigned char>(text[at - 1])) == 0))
                return true;
    const std::vector<std::string> words = wordsOf(text);
    return isMassChannel(name) ||
           (!words.empty() && isOneOf(words[0], {"fsc", "ssc", "hla", "hladr", "fitc", "pe", "apc", "percp", "bv",
                                                 "buv", "igd", "igm", "tcr"}));
}

} // namespace

bool isMassChannel(std::string_view name) {
    const std::string text = lowered(name);
    const bool tagged = (text.ends_with("di") || text.ends_with("dd")) && text.size() >= 5 &&
                        (hasDigitAt(text, text.size() - 3) || text[text.size() - 3] == ')');
    return tagged || text == "event_length" || text == "cell_length";
}

double guessCofactor(const Table& table, std::span<const ColumnSample> samples) {
    constexpr double largestTransformed = 30;
    std::size_t numeric = 0;
    std::size_t channels = 0;
    std::size_t raw = 0;
    std::size_t nearZero = 0; // a mass cytometer counts ions, and at most adds noise from -1 to 0
    std::size_t values = 0;
    bool mass = false;
    bool negative = false;
    for (std::size_t j = 0; j < samples.size(); ++j) {
        const std::string& name = table.columns[j].name;
        mass |= isMassChannel(name);
        if (!samples[j].holdsNumbers() || isBookkeepingChannel(name))
            continue;
        ++numeric;
        if (!isChannel(name))
            continue;
        const auto [low, high] = std::ranges::minmax(samples[j].numbers);
        ++channels;
        // Shares of cell types in percent go by the same names, and have neither the range nor the floor.
        raw += high > largestTransformed && (low <= 0 || high > 1000) ? 1 : 0;
        negative |= low < -5;
        nearZero += std::size_t(std::ranges::count_if(samples[j].numbers, [](double value) { return value < 1; }));
        values += samples[j].numbers.size();
    }
    if (channels < 3 || 5 * channels < 2 * numeric || 2 * raw <= channels)
        return 0;
    return mass || (!negative && 10 * nearZero > values) ? massCofactor : flowCofactor;
}

} // namespace driftmap
