// Numbers, dates and missing values as they are spelled in text. The system's locale plays no part.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace driftmap {

/// As programs write it, with a decimal point.
std::optional<double> parseNumber(std::string_view text);

/// As people write it too: with `decimal` as its mark, and perhaps with thousands in groups, a currency or a percent
/// sign.
std::optional<double> parseSpelledNumber(std::string_view text, char decimal);

struct Quantity {
    double value = 0;
    std::string unit; ///< empty if only a multiple follows the number, as in $1.4 B
};
/// A number with a unit or a multiple after it, such as 60 kg, 3.5k or 2 million; or a limit such as <0.5.
std::optional<Quantity> parseQuantity(std::string_view text, char decimal);

/// Nothing unless that is its own unit, or another of mass, length, volume, time or bytes.
std::optional<double> valueIn(const Quantity& quantity, const std::string& unit);

/// Whether a cell is empty or one of the usual spellings of "no value".
bool isMissing(std::string_view text);

/// Such as 2024-01-31, 31.01.2024, 1/31/24 10:15 or 10:15:00.
bool isDate(std::string_view text);

} // namespace driftmap
