#include "engine/map/interpret/column_summary.h"

#include "engine/base/core/statistics.h"

#include <array>
#include <cmath>
#include <numeric>

namespace driftmap {
namespace {

/// Half a unit in the last decimal place that a value has.
double roundingOf(double value) {
    double unit = 1;
    while (unit > 1e-9 && std::abs(value / unit - std::round(value / unit)) > 1e-4)
        unit /= 10;
    return 0.501 * unit + 1e-6 * std::abs(value);
}

/// How far the typical value lies from `own`, or from another value than `own` if most are that.
double usualGap(std::span<const double> values, double own) {
    std::vector<double> gaps;
    for (const std::size_t at : spreadRows(values.size(), 1000))
        if (values[at] != own)
            gaps.push_back(std::abs(values[at] - own));
    return quantile(gaps, 0.5);
}

/// The minimum, the maximum, the median, the standard deviation, the variance and the count. Sorts the values.
std::array<double, 6> otherStatistics(std::vector<double>& values, double mean) {
    std::ranges::sort(values);
    const std::size_t count = values.size();
    double variance = 0;
    for (const double value : values)
        variance += (value - mean) * (value - mean) / double(count - 1);
    return {values.front(),      values.back(), (values[(count - 1) / 2] + values[count / 2]) / 2,
            std::sqrt(variance), variance,      double(count)};
}

} // namespace

SummaryEvidence::SummaryEvidence(const Table& table, std::size_t row, std::span<const Index> body, bool thorough) {
    std::array<std::size_t, 6> matches{};
    std::vector<double> values;
    for (const std::size_t j : spreadRows(table.codings.size(), 12)) {
        const double own = table.value(row, j);
        values.clear();
        for (const Index i : std::isfinite(own) ? body : body.first(0))
            if (const double value = table.feature(i, j); std::isfinite(value))
                values.push_back(value);
        const double gap = usualGap(values, own);
        if (values.size() - std::size_t(std::ranges::count(values, 0.0)) < 2 || gap == 0)
            continue;
        ++columns;
        const double sum = std::accumulate(values.begin(), values.end(), 0.0);
        const double mean = sum / double(values.size());
        const double largest = std::ranges::max(values, {}, [](double value) { return std::abs(value); });
        const double rounding = roundingOf(own);
        const bool addsUp = own != 0 && std::abs(sum - own) < 0.1 * std::abs(sum - largest);
        const bool isRoughSum = addsUp && std::abs(sum - own) <= 0.02 * std::abs(own) + rounding;
        sums += addsUp && std::abs(sum - own) <= 1e-3 * std::abs(own) ? 1 : 0;
        roughSums += isRoughSum ? 1 : 0;
        // The center point of an experiment's design is a mean too, but a round one.
        means += 2 * own != std::round(2 * own) && std::abs(mean - own) <= 0.0075 * gap ? 1 : 0;
        roundedMeans += !isRoughSum && std::abs(mean - own) <= std::clamp(rounding, 0.0075 * gap, 0.15 * gap) ? 1 : 0;
        if (!thorough)
            continue;
        // A spread may have been divided by n or by n − 1.
        const std::array<double, 6> statistics = otherStatistics(values, mean);
        for (std::size_t s = 0; s < matches.size(); ++s) {
            const double leeway = s == 3 || s == 4 ? statistics[s] / double(values.size()) : 0;
            matches[s] += std::abs(statistics[s] - own) <= rounding + leeway ? 1 : 0;
        }
    }
    others = std::ranges::max(matches);
}

} // namespace driftmap
