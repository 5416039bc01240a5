#include "engine/embedding/table/exact_values.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstring>
#include <fmt/format.h>
#include <limits>

#include "engine/base/core/text.h"

namespace driftmap {
namespace {

/// Those that a double holds exactly.
constexpr std::array<double, 23> powersOfTen{1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
                                             1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

constexpr std::int32_t distantMark = std::numeric_limits<std::int32_t>::min();

double roundedToWhole(double value) {
    constexpr double shift = 0x1.8p52; // a sum with it has no room for a fraction
    return (value + shift) - shift;
}

} // namespace

double shortestDecimal(float value) {
    const double wide = value;
    if (!std::isfinite(value) || (std::abs(wide) < 0x1p24 && roundedToWhole(wide) == wide))
        return wide;
    // A float has six to nine digits. Each length is tried by arithmetic, which is several times as fast as printing.
    const int binaryExponent = int(std::bit_cast<std::uint32_t>(value) >> 23 & 0xFF) - 127;
    const int fewestDecimals = 4 - (binaryExponent * 1233 >> 12); // 1233 / 4096 is log₁₀ 2
    if (fewestDecimals >= 0)
        for (auto decimals = std::size_t(fewestDecimals); decimals < powersOfTen.size(); ++decimals)
            if (const double tried = roundedToWhole(wide * powersOfTen[decimals]) / powersOfTen[decimals];
                float(tried) == value)
                return tried;
    return parseDouble(fmt::format("{}", value)).value_or(wide);
}

ExactValues::ExactValues(std::size_t rows, std::size_t columns) {
    const auto steps = std::make_shared<Residuals>();
    steps->ulps = Matrix(columns, rows);
    for (Index column = 0; column < columns; ++column)
        columns_.push_back({steps, column});
}

void ExactValues::set(std::size_t row, std::size_t column, double approximation, double exact) {
    if (approximation == exact || std::isnan(exact))
        return;
    const auto& [steps, own] = columns_[column];
    const auto step = std::int64_t(std::bit_cast<std::uint64_t>(exact) - std::bit_cast<std::uint64_t>(approximation));
    auto ulps = std::int32_t(step);
    if (ulps != step || ulps == distantMark) {
        ulps = distantMark;
        const std::scoped_lock lock(steps->mutex);
        steps->distant[{own, row}] = exact;
    }
    std::memcpy(&steps->ulps(own, row), &ulps, sizeof ulps);
    if (!steps->used)
        steps->used = true;
}

double ExactValues::get(std::size_t row, std::size_t column, double approximation) const {
    if (column >= columns_.size() || !columns_[column].steps || !columns_[column].steps->used)
        return approximation;
    const auto& [steps, own] = columns_[column];
    std::int32_t ulps = 0;
    std::memcpy(&ulps, &steps->ulps(own, row), sizeof ulps);
    if (ulps == distantMark)
        return steps->distant.at({own, row});
    return std::bit_cast<double>(std::bit_cast<std::uint64_t>(approximation) + std::uint64_t(std::int64_t{ulps}));
}

bool ExactValues::empty() const {
    return std::ranges::none_of(columns_,
                                [](const ColumnResiduals& column) { return column.steps && column.steps->used; });
}

void ExactValues::keepColumns(const std::vector<bool>& kept) {
    std::vector<ColumnResiduals> left;
    for (std::size_t column = 0; column < columns_.size(); ++column)
        if (kept[column])
            left.push_back(columns_[column]);
    columns_ = std::move(left);
}

void ExactValues::append(std::size_t columns, const ExactValues& more) {
    columns_.resize(columns);
    columns_.insert(columns_.end(), more.columns_.begin(), more.columns_.end());
}

} // namespace driftmap
