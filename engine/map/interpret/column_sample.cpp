#include "engine/map/interpret/column_sample.h"

#include "engine/base/core/limits.h"
#include "engine/map/cells/vector_cell.h"

namespace driftmap {

void ColumnSample::add(std::size_t row, std::string_view cell, char decimal) {
    constexpr std::size_t longestNumber = 31;
    const std::optional<double> number = cell.size() > longestNumber && !parseVectorCell(cell).empty()
                                             ? std::nullopt
                                             : parseSpelledNumber(cell, decimal);
    if (number && !std::isnan(*number)) {
        numbers.push_back(*number);
        rows.push_back(row);
    } else if (!isGap(cell) && cell != "[]") {
        constexpr std::size_t mostSigns = 8;
        constexpr std::size_t longestSign = 24;
        if (std::optional<Quantity> quantity = parseQuantity(cell, decimal))
            quantities_.emplace_back(row, std::move(*quantity));
        else if (cell.size() <= longestSign && cell.find_first_of("0123456789") == std::string_view::npos &&
                 (signs_.size() < mostSigns || signs_.contains(cell)))
            ++signs_[std::string(cell)];
        if (const std::string word = cell.size() <= 5 ? lowered(cell) : ""; word == "true" || word == "false") {
            ++truthValues;
            if (word == "true")
                trueRows.push_back(row);
        }
        dates += isDate(cell) ? 1 : 0;
        if (words++ == 0)
            firstWord = cell;
        const std::size_t length = parseVectorCell(cell).size();
        if (length == 0 && isShortenedVector(cell)) { // so that reading it says what is wrong
            vectorLength = maxColumns;
            ++vectors;
        } else if (length > 0 && (vectors == 0 || length == vectorLength)) {
            vectorLength = length;
            ++vectors;
        }
    }
}

void ColumnSample::settle(bool mustBeNumbers) {
    const auto distinct = [](std::vector<double> values) {
        std::ranges::sort(values);
        return std::size_t(std::unique(values.begin(), values.end()) - values.begin());
    };
    if (words == 0 || categorical) {
        unit = unit.value_or("");
        return;
    }
    std::map<std::string, std::size_t> units{{"", numbers.size()}};
    for (const auto& [row, quantity] : quantities_)
        ++units[quantity.unit];
    const auto count = [](const auto& entry) { return entry.second; };
    ColumnSample read = *this;
    read.unit = unit.value_or(std::ranges::max_element(units, {}, count)->first);
    std::vector<std::pair<std::size_t, double>> values;
    for (std::size_t s = 0; s < numbers.size(); ++s)
        values.emplace_back(rows[s], numbers[s]);
    for (const auto& [row, quantity] : quantities_)
        if (const std::optional<double> value = read.valueOf(quantity))
            values.emplace_back(row, *value);
    std::ranges::sort(values);
    read.words -= values.size() - numbers.size();
    read.rows.clear();
    read.numbers.clear();
    for (const auto& [row, value] : values) {
        read.rows.push_back(row);
        read.numbers.push_back(value);
    }
    const std::size_t variety = mustBeNumbers ? SIZE_MAX : distinct(read.numbers);
    constexpr std::size_t shortestScale = 5;
    constexpr std::size_t fewestQuantities = 8; // fewer, such as 3h, 6h and 12h, name an experiment's groups
    if (!signs_.empty() && variety >= shortestScale)
        if (const std::size_t gaps = std::ranges::max_element(signs_, {}, count)->second; gaps <= 9 * values.size())
            read.words -= gaps;
    if (read.holdsNumbers() && (2 * numbers.size() >= values.size() || variety >= fewestQuantities))
        *this = std::move(read);
}

/// Amid plain numbers, a single letter is a footnote's mark.
std::optional<double> ColumnSample::valueOf(const Quantity& quantity) const {
    if (!unit)
        return std::nullopt;
    return unit->empty() && quantity.unit.size() == 1 ? quantity.value : valueIn(quantity, *unit);
}

std::optional<double> ColumnSample::numberIn(std::string_view cell, char decimal) const {
    if (const std::optional<double> number = parseSpelledNumber(cell, decimal))
        return number;
    const std::optional<Quantity> quantity = parseQuantity(cell, decimal);
    return quantity ? valueOf(*quantity) : std::nullopt;
}

bool ColumnSample::isGap(std::string_view cell) const {
    return isMissing(cell) || std::ranges::find(gapSigns, trimmed(cell)) != gapSigns.end();
}

} // namespace driftmap
